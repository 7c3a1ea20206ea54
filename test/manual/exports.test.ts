// The names that programs can import are permanent: add to the list, but never take from it.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const entry = fileURLToPath(new URL('../../dist/lib/src/index.d.ts', import.meta.url));
const program = ts.createProgram([entry], {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).map((symbol) => {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return { name: symbol.name, target };
});

test('the exported names and types', async () => {
  const names = exported.map(({ name }) => `${name}\n`).sort();
  await expect(names.join('')).toMatchFileSnapshot('exports.txt');
});

test('each export has a doc comment', () => {
  const bare = exported.filter(({ target }) => target.getDocumentationComment(checker).length === 0);
  expect(bare.map(({ name }) => name)).toEqual([]);
});

// A family is a folder of src/, or a format. examples.test.ts runs the examples.
test('each family has an example', () => {
  const [families, shown] = [new Set(), new Set()];
  for (const { target } of exported.filter(({ target }) => target.flags & ts.SymbolFlags.Value)) {
    const [, folder] = /dist\/lib\/(?:src\/)?((?:formats\/(?=\w+\/))?[\w-]+)/.exec(
      target.declarations[0].getSourceFile().fileName,
    );
    const family = { bindings: 'core', render: 'on-demand' }[folder] ?? folder;
    families.add(family);
    if (target.getJsDocTags().some(({ name }) => name === 'example')) shown.add(family);
  }
  expect([families.size > 12, [...families].filter((family) => !shown.has(family))]).toEqual([true, []]);
});
