import { IdlError, invalid } from '../core/errors.js';
import { decodeMarked } from '../core/fields.js';
import { FLAG, type Flag, TEXT, checkOptions, oneOf } from '../core/options.js';
import { StatementParser } from './parse-statement.js';
import type { Style } from './render-expression.js';
import { StatementRenderer } from './render-statement.js';
import { roundSubscripts, settleSubscripts } from './subscripts.js';
import { Tokens } from './tokens.js';
import { type ProProgram, type ProRoutine, type ProStatement, spellings } from './tree.js';

export type {
  ProArgument,
  ProBranch,
  ProCall,
  ProExpression,
  ProField,
  ProParameter,
  ProProgram,
  ProRemark,
  ProRoutine,
  ProStatement,
} from './tree.js';

/** A chain of thousands of operators is deep without being nested, and can exhaust the stack. */
function withinStack<Result>(context: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new IdlError('LIMIT', `${context}: an expression is too long, or the tree holds itself`, { cause });
  }
}

/**
 * The syntax tree of IDL source, which is text or its bytes in UTF-8, UTF-16 or Latin-1. `filename` is for messages.
 *
 * @example
 * ```ts
 * const lines = prorend(parsePro('function twice, x & return, 2*x & end'));
 * ```
 */
export function parsePro(source: string | Uint8Array, options: { filename?: string } = {}): ProProgram {
  checkOptions('parsePro', options, { filename: TEXT });
  if (typeof source !== 'string' && !(source instanceof Uint8Array))
    throw invalid('parsePro', 'the source', 'text or bytes', source);
  const { filename = 'source' } = options;
  return withinStack(filename, () => {
    const tokens = new Tokens(typeof source === 'string' ? source : decodeMarked(source), filename);
    const program = new StatementParser(tokens).program();
    settleSubscripts(program);
    for (const item of [program, ...program.body]) spellings.set(item, tokens.spellings);
    return program;
  });
}

/** The options of `prorend`. */
export interface ProrendOptions {
  /** The lines are appended to this array, which is then the result. */
  text?: string[];
  /** Empties `text` first. */
  init?: Flag;
  /** `classic` is PROREND's own. `modern` has lower-case keywords, square brackets, and names as they were written. */
  style?: 'classic' | 'modern';
}

function styleFor(program: ProProgram, isModern: boolean, spelled = new Map<string, string>()): Style {
  if (!isModern) {
    const round = roundSubscripts(program);
    return { word: (word) => word, name: (name) => name.toUpperCase(), isRound: (node) => round.has(node) };
  }
  return {
    word: (word) => word.toLowerCase(),
    name: (name) => (/[a-z]/.test(spelled.get(name) ?? '') ? (spelled.get(name) as string) : name.toLowerCase()),
    isRound: () => false,
  };
}

/** PROREND: a syntax tree as lines of IDL source. The tree is left unchanged. */
export function prorend(tree: ProProgram | ProRoutine | ProStatement, options: ProrendOptions = {}): string[] {
  checkOptions('prorend', options, {
    text: ['an array of strings', Array.isArray],
    init: FLAG,
    style: oneOf('classic', 'modern'),
  });
  if (typeof tree?.kind !== 'string') throw invalid('prorend', 'the tree', 'one from parsePro', tree);
  const program: ProProgram = tree.kind === 'program' ? tree : { kind: 'program', body: [tree] };
  const isModern = options.style === 'modern';
  const lines = withinStack('prorend', () =>
    new StatementRenderer(styleFor(program, isModern, spellings.get(tree))).program(program, !isModern),
  );
  const { text = [] } = options;
  if (options.init) text.length = 0;
  for (const line of lines) text.push(line);
  return text;
}
