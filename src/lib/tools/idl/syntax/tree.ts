// The syntax tree: what was written, and where. Nothing in it is resolved or checked.
import type { Diagnostic, Location } from '../../../base/diagnostics/diagnostic.js';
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

/** `[]` or `{}` */
export interface EmptyNode extends Word {
  readonly kind: 'empty';
}

export interface TypeNode extends Span {
  readonly name: Word;
  readonly arguments: readonly TypeNode[];
  readonly question: Word | undefined;
}

/** `[A, B]`, or `A & B | C?`. Its `text` is in the one layout. */
export interface NamesNode extends Word {
  readonly kind: 'list' | 'choice';
  /** What `,` or `|` separates. Only `&` puts several names in one group. */
  readonly groups: readonly (readonly Word[])[];
  readonly isOptional: boolean;
}

export interface AnnotationNode extends Span {
  readonly name: Word;
  readonly value: ValueNode | NamesNode | undefined;
}

/** A field, or without a name an embedding or a oneof's type member. */
export interface FieldNode extends Span {
  readonly modifier: Word | undefined;
  readonly nullable: Word | undefined;
  readonly type: TypeNode;
  readonly name: Word | undefined;
  readonly default: ValueNode | EmptyNode | undefined;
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
  readonly annotations: readonly AnnotationNode[];
  readonly body: Block<FieldNode>;
}

/** `type Books Page<Book>`, or a named type such as `type Email string` */
export interface InstanceNode extends Named {
  readonly kind: 'instance';
  readonly target: TypeNode;
  readonly annotations: readonly AnnotationNode[];
}

export interface OneofNode extends Named {
  readonly kind: 'oneof';
  readonly body: Block<FieldNode>;
}

export interface UnionMemberNode extends Span {
  readonly type: TypeNode;
  readonly name: Word | undefined;
  readonly tags: readonly ValueNode[];
}

export interface UnionNode extends Named {
  readonly kind: 'union';
  readonly annotations: readonly AnnotationNode[];
  readonly body: Block<UnionMemberNode>;
}

/** `Book`, `201 Book` or `304` */
export interface ResponseNode extends Span {
  readonly status: Word | undefined;
  readonly type: TypeNode | undefined;
}

export interface RpcNode extends Named {
  readonly kind: 'rpc';
  readonly keyword: Word;
  readonly request: TypeNode | undefined;
  readonly responses: readonly ResponseNode[];
  readonly body: Block<AnnotationNode>;
}

export interface SchemeNode extends Named {
  readonly kind: 'scheme';
  readonly annotations: readonly AnnotationNode[];
}

/** It has a type, or a body of fields, or neither. */
export interface ErrorNode extends Named {
  readonly kind: 'error';
  readonly type: TypeNode | undefined;
  readonly annotations: readonly AnnotationNode[];
  readonly body: Block<FieldNode> | undefined;
}

export interface ServiceNode extends Named {
  readonly kind: 'service';
  readonly annotations: readonly AnnotationNode[];
  readonly body: Block<RpcNode>;
}

/** The declarations that share the one namespace. */
export type SymbolNode =
  ConstNode | EnumNode | StructNode | InstanceNode | OneofNode | UnionNode | ErrorNode;

export type DeclarationNode = SymbolNode | RpcNode | SchemeNode | ServiceNode;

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

export interface ParsedFile {
  readonly tree: FileNode;
  readonly diagnostics: readonly Diagnostic[];
}
