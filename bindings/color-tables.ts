// Apart from the other embedded data, so that a page which only draws lines does not load it.
export { COLOR_STEPS, COLOR_TABLES } from '../wasm-build/generated/color-tables.js';
