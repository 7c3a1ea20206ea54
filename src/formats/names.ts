// `convert` changes the case of names, and their slashes, dots and blanks, where a format needs that. So names are
// compared by a key that has none of those.

export function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
}

/** Whether a path's key ends in a name's. */
export function endsWithKey(path: string, name: string): boolean {
  return path === name || path.endsWith(`_${name}`);
}

/** How many parts two keys share at their start. Those in one group share more than those in two. */
export function closeness(a: string, b: string): number {
  const [first, second] = [a.split('_'), b.split('_')];
  const parted = first.findIndex((part, i) => part !== second[i]);
  return parted < 0 ? first.length : parted;
}

/** The name without its group or structure. */
export function baseName(name: string): string {
  return name.slice(name.search(/[^/.]*$/));
}

/** The names that formats make up for a dimension that has none. */
export function isAnonymous(dimension: string): boolean {
  return /^(|(phony_dim_|fakeDim|dim|record)\d+(_\d+)?|vdata[/_].*_record)$/i.test(dimension);
}
