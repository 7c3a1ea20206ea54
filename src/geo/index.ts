export type { FrameIndex } from './frames.js';
export type {
  Geometry,
  GridAxis,
  GridGeometry,
  ImageAxis,
  MeshGeometry,
  NoGeometry,
  PointsGeometry,
} from './geometry.js';
export type { Selection } from './selection.js';
export type { LocateOptions, Placement } from './locate.js';
