// For the parts of the library that work on the names of files.
export { basename, dirname, join, parse, posix, relative } from 'node:path';
