// The syntax tree of IDL source. It is plain data, and every name in it is in capitals. docs/idl-source.md has examples.

/** A file: routines, and the statements and comments between them. */
export interface ProProgram {
  kind: 'program';
  body: (ProRoutine | ProStatement)[];
}

/** A procedure or a function of IDL source. */
export interface ProRoutine {
  kind: 'procedure' | 'function';
  /** That of a method is CLASS::NAME. */
  name: string;
  parameters: ProParameter[];
  body: ProStatement[];
}

/** An item of a list may have the comments that follow its comma, on continued lines. */
export interface ProCommented {
  comments?: string[];
}

/** A parameter of a routine in IDL source. */
export interface ProParameter extends ProCommented {
  /** The variable that receives it. */
  name: string;
  keyword?: string;
}

/** Positional, `KEYWORD=value`, or with no value `/KEYWORD`. */
export interface ProArgument extends ProCommented {
  keyword?: string;
  value?: ProExpression;
}

/** `TAG: value`, a value alone, or `INHERITS name`. */
export interface ProField extends ProCommented {
  tag?: string;
  value?: ProExpression;
  inherits?: string;
}

/** With an `object`, it is a method, reached by `->` or a dot. */
export interface ProCall {
  name: string;
  arguments: ProArgument[];
  object?: ProExpression;
  via?: '->' | '.';
}

/** An expression of IDL source. */
export type ProExpression = ProCommented &
  (
    | { kind: 'variable'; name: string }
    /** The name starts with "!". */
    | { kind: 'systemVariable'; name: string }
    /** As it was written, since the form gives the type: 1d0, 255b, 'FF'x. A template string is kept so too. */
    | { kind: 'number' | 'template'; text: string }
    | { kind: 'string'; value: string }
    | { kind: 'array'; items: ProExpression[] }
    | { kind: 'structure'; name?: string; fields: ProField[] }
    /** Parentheses that may mean more than order, such as those that pass a variable by value. */
    | { kind: 'group'; inner: ProExpression }
    | { kind: 'prefix'; operator: '-' | '+' | 'NOT' | '~' | '*' | '++' | '--'; operand: ProExpression }
    | { kind: 'postfix'; operator: '++' | '--'; operand: ProExpression }
    | { kind: 'binary'; operator: string; left: ProExpression; right: ProExpression }
    | { kind: 'conditional'; condition: ProExpression; then: ProExpression; otherwise: ProExpression }
    /** The operator is "=", or a binary one and "=". */
    | { kind: 'assignment'; operator: string; target: ProExpression; value: ProExpression }
    | { kind: 'subscript'; base: ProExpression; indices: ProExpression[] }
    /** `*` as a subscript, or as the end of a range. */
    | { kind: 'all' }
    | { kind: 'range'; first: ProExpression; last: ProExpression; step?: ProExpression }
    /** A tag by its name, or by an expression for its number. */
    | { kind: 'tag'; base: ProExpression; tag: string | ProExpression }
    | ({ kind: 'functionCall' } & ProCall)
  );

/** The text is what follows the semicolon. A `trailing` comment ends the line before it. */
export type ProRemark = { kind: 'comment'; text: string; trailing?: boolean } | { kind: 'blank' };

/** With no `label` it is the ELSE branch. */
export interface ProBranch {
  kind: 'branch';
  label?: ProExpression;
  body?: ProStatement;
}

/** A statement of IDL source. */
export type ProStatement =
  | ProRemark
  /** An assignment, an increment or a decrement. */
  | { kind: 'expression'; expression: ProExpression }
  /** RETURN, BREAK and CONTINUE are calls too. */
  | ({ kind: 'procedureCall' } & ProCall)
  | { kind: 'block'; body: ProStatement[] }
  | { kind: 'if'; condition: ProExpression; then?: ProStatement; otherwise?: ProStatement }
  | {
      kind: 'for';
      variable: string;
      first: ProExpression;
      last: ProExpression;
      step?: ProExpression;
      body: ProStatement;
    }
  | { kind: 'foreach'; variable: string; collection: ProExpression; key?: string; body: ProStatement }
  | { kind: 'while' | 'repeat'; condition: ProExpression; body: ProStatement }
  | { kind: 'case' | 'switch'; subject: ProExpression; branches: (ProBranch | ProRemark)[] }
  | { kind: 'label'; name: string }
  | { kind: 'jump'; keyword: 'GOTO' | 'ON_IOERROR'; label: string }
  | { kind: 'common'; name: string; members: ProParameter[] }
  | { kind: 'declaration'; keyword: 'COMPILE_OPT' | 'FORWARD_FUNCTION'; names: string[] }
  /** A line that starts with "@", or with the dot of an executive command. */
  | { kind: 'directive'; text: string }
  /** The END of a main program. */
  | { kind: 'end' };

export type ProNode<Kind> = Extract<ProExpression | ProStatement, { kind: Kind }>;

/** PROREND puts this comment at the start of each routine, and the parser takes it out again. */
export const BEGINNING = '; Beginning of code';

/** Each name as its author first wrote it, for the modern style. */
export const spellings = /* @__PURE__ */ new WeakMap<object, Map<string, string>>();
