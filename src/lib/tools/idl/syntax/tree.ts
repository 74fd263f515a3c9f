// The syntax tree: what was written, and where. Nothing in it is resolved or checked.
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../../base/source-file.js';

export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** A name, a keyword, a literal or a comment, exactly as written. */
export interface Word extends Span {
  readonly text: string;
}

export interface ValueNode extends Word {
  readonly kind: 'bool' | 'number' | 'string' | 'name';
}

export interface TypeNode extends Span {
  readonly name: Word;
  readonly arguments: readonly TypeNode[];
  readonly question: Word | undefined;
}

export interface AnnotationNode extends Span {
  readonly name: Word;
  readonly value: ValueNode | undefined;
}

/** A field, or without a name an embedding or a oneof's type member. */
export interface FieldNode extends Span {
  readonly modifier: Word | undefined;
  readonly type: TypeNode;
  readonly name: Word | undefined;
  readonly default: ValueNode | undefined;
  readonly annotations: readonly AnnotationNode[];
}

export interface EnumMemberNode extends Span {
  readonly name: Word;
  readonly value: ValueNode;
  readonly annotations: readonly AnnotationNode[];
}

export interface Block<Member> extends Span {
  readonly members: readonly Member[];
  /** A syntax error cost it a member, so what it seems to lack is not worth reporting. */
  readonly isDamaged: boolean;
}

interface Named extends Span {
  readonly name: Word;
}

export interface ConstNode extends Named {
  readonly kind: 'const';
  readonly type: TypeNode;
  readonly value: ValueNode;
}

export interface EnumNode extends Named {
  readonly kind: 'enum';
  readonly isExtension: boolean;
  readonly body: Block<EnumMemberNode>;
}

export interface StructNode extends Named {
  readonly kind: 'struct';
  readonly parameters: readonly Word[];
  readonly body: Block<FieldNode>;
}

/** `type Books Page<Book>` */
export interface InstanceNode extends Named {
  readonly kind: 'instance';
  readonly target: TypeNode;
}

export interface OneofNode extends Named {
  readonly kind: 'oneof';
  readonly body: Block<FieldNode>;
}

export interface RpcNode extends Named {
  readonly kind: 'rpc';
  readonly keyword: Word;
  readonly request: TypeNode | undefined;
  readonly response: TypeNode | undefined;
  readonly body: Block<AnnotationNode>;
}

export type DeclarationNode =
  ConstNode | EnumNode | StructNode | InstanceNode | OneofNode | RpcNode;

export interface FileNode {
  readonly file: SourceFile;
  readonly declarations: readonly DeclarationNode[];
  readonly comments: readonly Word[];
  /** Names that a broken declaration may have meant to declare. Their uses are not errors. */
  readonly lostNames: readonly string[];
}

export function locate(span: Span): Location {
  return span.file.locate(span.start, span.end);
}
