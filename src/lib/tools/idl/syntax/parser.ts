import type { IToken } from 'chevrotain';
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../../base/source-file.js';
import { LIMITS } from '../limits.js';
import { RecoveringParser } from './recovering-parser.js';
import { A_DECLARATION } from './syntax-errors.js';
import * as t from './tokens.js';
import type * as tree from './tree.js';
import { locate } from './tree.js';

export class IdlParser extends RecoveringParser {
  /** A test checks the grammar itself, so that no start has to. */
  constructor({ checksGrammar = false } = {}) {
    super(!checksGrammar);
    this.performSelfAnalysis();
  }

  readonly document = this.RULE('document', () =>
    this.declarations(() => this.SUBRULE(this.declaration)),
  );

  private readonly declaration = this.RULE('declaration', () =>
    this.OR<tree.DeclarationNode>({
      ERR_MSG: A_DECLARATION,
      DEF: [
        { ALT: () => this.SUBRULE(this.constant) },
        { ALT: () => this.SUBRULE(this.enumeration) },
        { ALT: () => this.SUBRULE(this.typeDeclaration) },
        { ALT: () => this.SUBRULE(this.oneof) },
        { ALT: () => this.SUBRULE(this.union) },
        { ALT: () => this.SUBRULE(this.rpc) },
        { ALT: () => this.SUBRULE(this.scheme) },
        { ALT: () => this.SUBRULE(this.error) },
        { ALT: () => this.SUBRULE(this.service) },
      ],
    }),
  );

  private readonly constant = this.RULE('constant', (): tree.ConstNode => {
    const first = this.CONSUME(t.Const);
    const type = this.SUBRULE(this.type);
    const name = this.word(this.CONSUME(t.Name));
    this.CONSUME(t.Equals);
    const value = this.SUBRULE(this.value);
    const span = this.spanFrom(first);
    this.endStatement();
    return { kind: 'const', type, name, value, ...span };
  });

  private readonly enumeration = this.RULE('enumeration', (): tree.EnumNode => {
    const first = this.CONSUME(t.Enum);
    const isExtension = this.OPTION(() => this.CONSUME(t.Extends)) !== undefined;
    const name = this.word(this.CONSUME(t.Name));
    const body = this.block(() => this.SUBRULE(this.enumMember));
    return { kind: 'enum', isExtension, name, body, ...this.spanFrom(first) };
  });

  private readonly enumMember = this.RULE('enumMember', (): tree.EnumMemberNode => {
    const first = this.CONSUME(t.Name);
    this.CONSUME(t.Equals);
    const value = this.OR<tree.ValueNode>({
      ERR_MSG: 'a number or a string',
      DEF: [
        { ALT: () => this.valueNode('number', this.CONSUME(t.NumberLiteral)) },
        { ALT: () => this.valueNode('string', this.CONSUME(t.StringLiteral)) },
      ],
    });
    const annotations = this.OPTION(() => this.SUBRULE(this.annotations)) ?? [];
    return { name: this.word(first), value, annotations, ...this.spanFrom(first) };
  });

  private readonly typeDeclaration = this.RULE('typeDeclaration', () => {
    const first = this.CONSUME(t.Type);
    const name = this.word(this.CONSUME(t.Name));
    return this.OR<tree.StructNode | tree.InstanceNode>({
      ERR_MSG: "'{' or a type",
      DEF: [
        { ALT: () => this.SUBRULE(this.struct, { ARGS: [first, name] }) },
        { ALT: () => this.SUBRULE(this.instance, { ARGS: [first, name] }) },
      ],
    });
  });

  private readonly struct = this.RULE('struct', (first: IToken, name: tree.Word) => {
    const parameters: tree.Word[] = [];
    this.OPTION(() => {
      this.CONSUME(t.Less);
      this.AT_LEAST_ONE_SEP({
        SEP: t.Comma,
        ERR_MSG: 'a type parameter',
        DEF: () => parameters.push(this.word(this.CONSUME(t.Name))),
      });
      this.CONSUME(t.Greater);
    });
    const annotations = this.OPTION1(() => this.SUBRULE(this.annotations)) ?? [];
    const body = this.block(() => this.SUBRULE(this.field));
    return {
      kind: 'struct' as const,
      name,
      parameters,
      annotations,
      body,
      ...this.spanFrom(first),
    };
  });

  private readonly instance = this.RULE('instance', (first: IToken, name: tree.Word) => {
    this.OPTION(() => this.CONSUME(t.Equals));
    const target = this.SUBRULE(this.type);
    const annotations = this.OPTION1(() => this.SUBRULE(this.annotations)) ?? [];
    const span = this.spanFrom(first);
    this.endStatement();
    return { kind: 'instance' as const, name, target, annotations, ...span };
  });

  private readonly oneof = this.RULE('oneof', (): tree.OneofNode => {
    const first = this.CONSUME(t.Oneof);
    const name = this.word(this.CONSUME(t.Name));
    const body = this.block(() => this.SUBRULE(this.field));
    return { kind: 'oneof', name, body, ...this.spanFrom(first) };
  });

  private readonly union = this.RULE('union', (): tree.UnionNode => {
    const first = this.CONSUME(t.Union);
    const name = this.word(this.CONSUME(t.Name));
    const annotations = this.OPTION(() => this.SUBRULE(this.annotations)) ?? [];
    const body = this.block(() => this.SUBRULE(this.unionMember));
    return { kind: 'union', name, annotations, body, ...this.spanFrom(first) };
  });

  private readonly unionMember = this.RULE('unionMember', (): tree.UnionMemberNode => {
    const first = this.LA(1);
    const type = this.SUBRULE(this.type);
    const name = this.OPTION(() => this.word(this.CONSUME(t.Name)));
    const tags: tree.ValueNode[] = [];
    this.OPTION1(() => {
      this.CONSUME(t.Equals);
      this.AT_LEAST_ONE_SEP({
        SEP: t.Pipe,
        ERR_MSG: 'a tag',
        DEF: () => tags.push(this.SUBRULE(this.value)),
      });
    });
    return { type, name, tags, ...this.spanFrom(first) };
  });

  private readonly rpc = this.RULE('rpc', (): tree.RpcNode => {
    const first = this.OR({
      ERR_MSG: 'rpc or sse',
      DEF: [{ ALT: () => this.CONSUME(t.Rpc) }, { ALT: () => this.CONSUME(t.Sse) }],
    });
    const name = this.word(this.CONSUME(t.Name));
    this.CONSUME(t.LeftParen);
    const request = this.OPTION(() => this.SUBRULE(this.type));
    this.CONSUME(t.RightParen);
    const responses: tree.ResponseNode[] = [];
    this.MANY_SEP({ SEP: t.Pipe, DEF: () => responses.push(this.SUBRULE(this.response)) });
    const body = this.block(() => this.SUBRULE(this.annotation));
    const keyword = this.ACTION(() => this.word(first));
    return { kind: 'rpc', keyword, name, request, responses, body, ...this.spanFrom(first) };
  });

  private readonly response = this.RULE('response', (): tree.ResponseNode => {
    const first = this.LA(1);
    const parts = this.OR<Omit<tree.ResponseNode, keyof tree.Span>>({
      ERR_MSG: 'a status or a type',
      DEF: [
        {
          ALT: () => ({
            status: this.word(this.CONSUME(t.NumberLiteral)),
            type: this.OPTION(() => this.SUBRULE(this.type)),
          }),
        },
        { ALT: () => ({ status: undefined, type: this.SUBRULE1(this.type) }) },
      ],
    });
    return { ...parts, ...this.spanFrom(first) };
  });

  private readonly scheme = this.RULE('scheme', (): tree.SchemeNode => {
    const first = this.CONSUME(t.Auth);
    const name = this.word(this.CONSUME(t.Name));
    const annotations = this.SUBRULE(this.annotations);
    const span = this.spanFrom(first);
    this.endStatement();
    return { kind: 'scheme', name, annotations, ...span };
  });

  private readonly error = this.RULE('error', (): tree.ErrorNode => {
    const first = this.CONSUME(t.ErrorWord);
    const name = this.word(this.CONSUME(t.Name));
    const type = this.OPTION(() => this.SUBRULE(this.type));
    const annotations = this.OPTION1(() => this.SUBRULE(this.annotations)) ?? [];
    const body = this.OPTION2(() => this.block(() => this.SUBRULE(this.field)));
    const span = this.spanFrom(first);
    if (!body) this.endStatement();
    return { kind: 'error', name, type, annotations, body, ...span };
  });

  private readonly service = this.RULE('service', (): tree.ServiceNode => {
    const first = this.CONSUME(t.Service);
    const name = this.word(this.CONSUME(t.Name));
    const annotations = this.OPTION(() => this.SUBRULE(this.annotations)) ?? [];
    const body = this.rpcBlock(() => this.SUBRULE(this.rpc));
    return { kind: 'service', name, annotations, body, ...this.spanFrom(first) };
  });

  private readonly field = this.RULE('field', (): tree.FieldNode => {
    const first = this.LA(1);
    const modifier = this.OPTION(() => this.word(this.CONSUME(t.Modifier)));
    const nullable = this.OPTION4({
      // In `nullable a`, it is the type of a field.
      GATE: () =>
        this.isNext(t.Name, 2) && [t.Name, t.Less, t.Question].some((type) => this.isNext(type, 3)),
      DEF: () => this.word(this.CONSUME(t.Nullable)),
    });
    const type = this.SUBRULE(this.type);
    const name = this.OPTION1(() => this.word(this.CONSUME(t.Name)));
    const value = this.OPTION2(() => {
      this.CONSUME(t.Equals);
      return this.OR<tree.ValueNode | tree.EmptyNode>({
        ERR_MSG: 'a value',
        DEF: [{ ALT: () => this.SUBRULE(this.value) }, { ALT: () => this.SUBRULE(this.empty) }],
      });
    });
    const annotations = this.OPTION3(() => this.SUBRULE(this.annotations)) ?? [];
    return { modifier, nullable, type, name, default: value, annotations, ...this.spanFrom(first) };
  });

  private readonly empty = this.RULE('empty', (): tree.EmptyNode => {
    const first = this.LA(1);
    const text = this.OR([
      { ALT: () => this.CONSUME(t.LeftBracket).image + this.CONSUME(t.RightBracket).image },
      { ALT: () => this.CONSUME(t.LeftBrace).image + this.CONSUME(t.RightBrace).image },
    ]);
    return { kind: 'empty', text, ...this.spanFrom(first) };
  });

  private readonly type = this.RULE('type', (depth: number = 0): tree.TypeNode => {
    const first = this.CONSUME(t.Name, { ERR_MSG: 'a type' });
    if (depth > LIMITS.typeNesting) {
      const at = locate(this.word(first));
      const what = 'the nesting of this type';
      throw new DiagnosticError([idlMessages.overLimit({ what, limit: LIMITS.typeNesting, at })]);
    }
    const typeArguments: tree.TypeNode[] = [];
    this.OPTION(() => {
      this.CONSUME(t.Less);
      this.AT_LEAST_ONE_SEP({
        SEP: t.Comma,
        ERR_MSG: 'a type',
        DEF: () => typeArguments.push(this.SUBRULE(this.type, { ARGS: [depth + 1] })),
      });
      this.CONSUME(t.Greater);
    });
    const question = this.OPTION1(() => this.word(this.CONSUME(t.Question)));
    return { name: this.word(first), arguments: typeArguments, question, ...this.spanFrom(first) };
  });

  private readonly annotations = this.RULE('annotations', () => {
    const annotations: tree.AnnotationNode[] = [];
    this.CONSUME(t.LeftParen);
    this.MANY({
      // Two words in a row start the next field, so the `)` is missing.
      GATE: () => !this.isNext(t.Name, 2),
      DEF: () => {
        annotations.push(this.SUBRULE(this.annotation));
        this.MANY1(() =>
          this.OR([{ ALT: () => this.CONSUME(t.Comma) }, { ALT: () => this.CONSUME(t.Separator) }]),
        );
      },
    });
    this.CONSUME(t.RightParen);
    return annotations;
  });

  private readonly annotation = this.RULE('annotation', (): tree.AnnotationNode => {
    const first = this.CONSUME(t.Name, { ERR_MSG: 'an annotation' });
    const value = this.OPTION(() => {
      this.CONSUME(t.Equals);
      return this.OR<tree.ValueNode | tree.NamesNode>({
        ERR_MSG: 'a value',
        DEF: [
          { ALT: () => this.SUBRULE(this.nameList) },
          { ALT: () => this.SUBRULE(this.valueOrChoice) },
        ],
      });
    });
    return { name: this.word(first), value, ...this.spanFrom(first) };
  });

  private readonly nameList = this.RULE('nameList', (): tree.NamesNode => {
    const first = this.CONSUME(t.LeftBracket);
    const names: tree.Word[] = [];
    this.MANY(() => {
      names.push(this.word(this.CONSUME(t.Name)));
      this.MANY1(() =>
        this.OR([{ ALT: () => this.CONSUME(t.Comma) }, { ALT: () => this.CONSUME(t.Newline) }]),
      );
    });
    this.CONSUME(t.RightBracket);
    const text = `[${names.map((name) => name.text).join(', ')}]`;
    const groups = names.map((name) => [name]);
    return { kind: 'list', text, groups, isOptional: false, ...this.spanFrom(first) };
  });

  private readonly valueOrChoice = this.RULE('valueOrChoice', () => {
    const first = this.LA(1);
    const value = this.SUBRULE(this.value);
    const groups: tree.Word[][] = [[value]];
    this.MANY(() => {
      this.OR([
        { ALT: () => this.CONSUME(t.Ampersand) },
        { ALT: () => this.CONSUME(t.Pipe) && groups.push([]) },
      ]);
      groups.at(-1)?.push(this.word(this.CONSUME(t.Name)));
    });
    const isOptional = this.OPTION(() => this.CONSUME(t.Question)) !== undefined;
    if (!isOptional && groups.flat().length === 1) return value;
    const texts = groups.map((group) => group.map((name) => name.text).join(' & '));
    const text = texts.join(' | ') + (isOptional ? '?' : '');
    return { kind: 'choice' as const, text, groups, isOptional, ...this.spanFrom(first) };
  });

  private readonly value = this.RULE('value', () =>
    this.OR<tree.ValueNode>({
      ERR_MSG: 'a value',
      DEF: [
        { ALT: () => this.valueNode('string', this.CONSUME(t.StringLiteral)) },
        { ALT: () => this.valueNode('number', this.CONSUME(t.NumberLiteral)) },
        { ALT: () => this.valueNode('name', this.CONSUME(t.Name)) },
      ],
    }),
  );

  private valueNode(kind: tree.ValueNode['kind'], token: IToken): tree.ValueNode {
    const isBool = token.image === 'true' || token.image === 'false';
    return { kind: isBool ? 'bool' : kind, ...this.word(token) };
  }
}

const parser = new IdlParser();

/** Parses one file. The tree holds whatever could be read around the syntax errors. */
export function parseFile(file: SourceFile): tree.ParsedFile {
  const { tokens, comments } = t.tokenize(file.text);
  parser.begin(file, tokens);
  const declarations = parser.document();
  const words = comments.map((comment) => t.toWord(file, comment));
  return {
    tree: { file, declarations, comments: words, lostNames: parser.lostNames },
    diagnostics: parser.diagnostics,
  };
}
