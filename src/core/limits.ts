// Every limit on size, in one place. docs/limits.md explains them.

/** The most dimensions that IDL gives an array. Arrays read from files may have more. */
export const MAX_RANK = 8;

/** The longest side of a GIF picture, which stores it in 16 bits. Warps and rendered pictures keep to it too. */
export const MAX_PICTURE_SIDE = 65535;

/** The most pixels in a picture that is decoded or drawn, unless `maxPixels` says otherwise. */
export const MAX_PIXELS = 2 ** 28;

/** The most cells along one axis of a grid that is drawn. */
export const MAX_GRID_SIDE = 2 ** 24;

/** The most that is decompressed into memory, unless `maxBytes` says otherwise. */
export const MAX_BYTES = 2 ** 31;

/** The same for output that goes on to a file or a stream. */
export const MAX_STREAMED_BYTES = 2 ** 40;

/** The most threads that are used unless `threads` asks for more. Each takes about 15 MB. */
export const DEFAULT_MOST_THREADS = 8;

/** How deep the groups, structures, indices or expressions of a file may lie. */
export const MAX_NESTING = 100;

/** The longest expression in a READ_BINARY template, which also bounds its nesting. */
export const MAX_EXPRESSION_LENGTH = 1000;

/** How many pointers in a row the data set view of a SAVE file follows. */
export const MAX_FOLLOWED_REFERENCES = 6;

/** The most tags and pointer targets that this view visits, which bounds the paths through a web of pointers. */
export const MAX_FLATTENED_PARTS = 2 ** 22;

/** The most strings in one variable of a SAVE file. JavaScript's arrays hold little more. */
export const MAX_STRINGS = 2 ** 26;

/** How deep the statements and expressions of IDL source may lie. A chain of ELSE IF counts as nesting. */
export const MAX_SYNTAX_NESTING = 400;

/** The most times in a grid that GTI2MASK makes. */
export const MAX_GRID_POINTS = 2 ** 30;

/** The names that an HDF5 file's links may give beyond one for each object. A few links can give billions. */
export const MAX_LINKED_NAMES = 2 ** 18;

/** Of a plot or a selection: the steps along one axis, and of a plot its values. */
export const MAX_AXIS_STEPS = 2 ** 25;
export const MAX_PLOT_VALUES = 2 ** 27;
