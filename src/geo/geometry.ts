// Where a variable's cells lie, as plain data. Angles are in degrees, and a place that is unknown is NaN.
import type { FloatArray } from '../core/types.js';
import type { MapStructure } from '../map/routines/map-proj-init.js';

interface Cells {
  /** The axes of the variable that run over the ground, counted fastest first. For a grid, those of x and then y. */
  axes: number[];
  /** Their lengths. */
  dims: number[];
}

/** One axis of a grid. */
export interface GridAxis {
  /** In the order of the file. */
  centers: Float64Array;
  /** Two edges for each cell, if the file gives them. */
  bounds?: Float64Array;
}

/** Two axes: of longitude and latitude, or of a projection's plane. */
export interface GridGeometry extends Cells {
  kind: 'grid';
  x: GridAxis;
  y: GridAxis;
  /** For `mapProjInverse`. The plane is in metres, or in degrees for a rotated pole. */
  projection?: MapStructure;
}

/** Cells with a place each: in rows and columns if there are two axes or more, and otherwise in any order. */
export interface MeshGeometry extends Cells {
  kind: 'mesh';
  /** In the order of the values. */
  lon: FloatArray;
  lat: FloatArray;
  /** Where the places are fewer than the values: the column and the row of the values at which each of theirs lies. */
  sampledAt?: [columns: Float64Array, rows: Float64Array];
  /** The cells' corners, `sides` for each. They are listed cell by cell, or else numbered by a table that is padded with -1. */
  corners?: { lon: FloatArray; lat: FloatArray; sides: number; table?: Int32Array };
  /** Where the values are at nodes: the numbers of those round each face, padded with -1. */
  faces?: { sides: number; table: Int32Array };
  /** The map that it was laid out on, if that is known. */
  projection?: MapStructure;
}

/** Stations, or the samples of tracks. */
export interface PointsGeometry extends Cells {
  kind: 'points';
  lon: FloatArray;
  lat: FloatArray;
  /** On a track: the point that each is joined to, or -1 before a gap. */
  next?: Int32Array;
}

/** One axis of an image that has no place. */
export interface ImageAxis {
  /** The axis's own coordinates, or else its indices. */
  centers: Float64Array;
  label: string;
  /** Set for a depth, or the rows of a photograph. */
  runsDown?: boolean;
}

/** An image with no place on the Earth. */
export interface NoGeometry extends Cells {
  kind: 'none';
  x: ImageAxis;
  y: ImageAxis;
  /** What was found, and what would settle it. */
  reason: string;
}

/** Where a variable's cells lie: on a grid, on a mesh, at points, or nowhere. */
export type Geometry = GridGeometry | MeshGeometry | PointsGeometry | NoGeometry;
