export type { Endian } from './binary/field.js';
export { type OpenrOptions, type OpenwOptions, openr, openw } from './binary/open-units.js';
export { type ReadBinaryOptions, type ReadTemplateOptions, readBinary } from './binary/read-binary.js';
export type { BinaryTemplate, TemplateField, TemplateResult } from './binary/template.js';
export { type Dataset, type OpenDatasetOptions, type ReadOptions, openDataset } from './dataset.js';
export { type FilelistsOptions, type NameFilter, filelists } from './filelists.js';
export type { AttributeValue, Attributes, Variable, VariableData, VariableType } from './contents.js';
