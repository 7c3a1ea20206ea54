"""Filled bands, labelled contours, coasts, a labelled graticule, a colour bar and a title, by cartopy."""

import sys

import matplotlib

matplotlib.use("Agg")
import cartopy
import cartopy.crs as ccrs
import matplotlib.pyplot as plt
import netCDF4
import numpy as np

# The coasts come from the package cartopy_offlinedata, and nothing is downloaded.
cartopy.config["pre_existing_data_dir"] = f"{sys.prefix}/share/cartopy"
for downloader in cartopy.config["downloaders"].values():
    downloader.acquire_resource = lambda path, _: sys.exit(f"cartopy_offlinedata lacks {path}")


def draw(source, target, levels, transform_first):
    """Transforming the points first is cartopy's fast way."""
    with netCDF4.Dataset(source) as file:
        file.set_auto_mask(False)
        lon, lat, values = (file[name][:] for name in ("lon", "lat", "v"))
    lon = (lon + 180) % 360 - 180
    order = np.argsort(lon)
    x, y = np.meshgrid(lon[order], lat)
    figure = plt.figure(figsize=(12, 7.2), dpi=100)
    axes = figure.add_axes((0.05, 0.15, 0.9, 0.78), projection=ccrs.Robinson())
    axes.set_global()
    placing = dict(levels=levels, transform=ccrs.PlateCarree(), transform_first=transform_first)
    bands = axes.contourf(x, y, values[:, order], **placing)
    axes.clabel(axes.contour(x, y, values[:, order], colors="k", linewidths=0.7, **placing), fontsize=8)
    axes.coastlines("110m")
    axes.gridlines(draw_labels=["left", "bottom"])
    figure.colorbar(bands, cax=figure.add_axes((0.23, 0.07, 0.54, 0.02)), orientation="horizontal")
    figure.suptitle("v")
    figure.savefig(target)
    plt.close(figure)


if __name__ == "__main__":
    draw(sys.argv[1], sys.argv[2], [float(level) for level in sys.argv[3].split(",")], True)
