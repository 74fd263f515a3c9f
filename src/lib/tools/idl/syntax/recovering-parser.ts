import {
  EmbeddedActionsParser,
  EOF,
  isRecognitionException,
  tokenMatcher,
  type IRecognitionException,
  type IToken,
  type TokenType,
} from 'chevrotain';
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { DiagnosticError, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { SourceFile } from '../../../base/source-file.js';
import {
  endOfDeclaration,
  endOfMember,
  endOfRpc,
  endsService,
  namesDeclaredIn,
  startsDeclaration,
} from './recovery.js';
import { expectations, syntaxError } from './syntax-errors.js';
import * as t from './tokens.js';
import {
  locate,
  type Block,
  type DeclarationNode,
  type RpcNode,
  type Span,
  type Word,
} from './tree.js';

/**
 * The loops over declarations and members, which go on after a syntax error. Chevrotain's own
 * recovery inserts and drops single tokens, which turns one mistake into several.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  /** The index of the last consumed token. Chevrotain has it, but does not declare it. */
  declare private currIdx: number;

  protected file = new SourceFile('', '');
  diagnostics: Diagnostic[] = [];
  lostNames: string[] = [];

  constructor(skipValidations: boolean) {
    super(t.idlTokens, { maxLookahead: 1, errorMessageProvider: expectations, skipValidations });
  }

  begin(file: SourceFile, tokens: IToken[]): void {
    this.input = tokens;
    this.file = file;
    this.diagnostics = [];
    this.lostNames = [];
  }

  protected isNext(type: TokenType, distance = 1): boolean {
    return tokenMatcher(this.LA(distance), type);
  }

  protected word(token: IToken): Word {
    return t.toWord(this.file, token);
  }

  /** From `first` to the last consumed token. */
  protected spanFrom(first: IToken): Span {
    // While the grammar is recorded, there are no tokens.
    if (this.RECORDING_PHASE) return { file: this.file, start: 0, end: 0 };
    const last = this.LA(0);
    return { file: this.file, start: first.startOffset, end: last.startOffset + last.image.length };
  }

  protected declarations(parse: () => DeclarationNode): DeclarationNode[] {
    if (this.RECORDING_PHASE) return [parse()];
    const declarations: DeclarationNode[] = [];
    while (this.skipSeparators()) {
      const start = this.currIdx + 1;
      try {
        declarations.push(parse());
      } catch (error) {
        this.record(error);
        const end = endOfDeclaration(this.input, start);
        for (const name of namesDeclaredIn(this.input, start, end)) this.lostNames.push(name);
        this.currIdx = end - 1;
      }
    }
    return declarations;
  }

  /** Members between braces. A missing `}` ends the block at the next declaration. */
  protected block<Member>(parse: () => Member): Block<Member> {
    const parseStatement = (): Member => {
      const member = parse();
      this.endStatement();
      return member;
    };
    return this.members(parseStatement, startsDeclaration, endOfMember);
  }

  /** The same for a service, whose members are declarations themselves. */
  protected rpcBlock(parse: () => RpcNode): Block<RpcNode> {
    return this.members(parse, endsService, endOfRpc);
  }

  private members<Member>(
    parse: () => Member,
    isPastEnd: typeof startsDeclaration,
    endOfBroken: typeof endOfMember,
  ): Block<Member> {
    const opening = this.CONSUME(t.LeftBrace);
    if (this.RECORDING_PHASE) {
      return { ...this.word(opening), members: [parse()], isDamaged: false };
    }
    const members: Member[] = [];
    const errorsBefore = this.diagnostics.length;
    while (this.skipSeparators() && !this.isNext(t.RightBrace)) {
      const start = this.currIdx + 1;
      if (isPastEnd(this.input, start)) break;
      try {
        members.push(parse());
      } catch (error) {
        this.record(error);
        this.currIdx = endOfBroken(this.input, start, this.currIdx + 1) - 1;
      }
    }

    const isDamaged = this.diagnostics.length > errorsBefore;
    if (this.isNext(t.RightBrace)) {
      this.currIdx++;
    } else if (!isDamaged) {
      this.diagnostics.push(idlMessages.unclosed({ what: "'{'", at: locate(this.word(opening)) }));
    }
    return { members, isDamaged, ...this.spanFrom(opening) };
  }

  protected endStatement(): void {
    if (this.RECORDING_PHASE || this.isNext(t.RightBrace) || this.isNext(EOF)) return;
    this.CONSUME(t.Separator);
  }

  /** Returns whether any input is left. */
  private skipSeparators(): boolean {
    while (this.isNext(t.Separator)) this.currIdx++;
    return !this.isNext(EOF);
  }

  private record(error: unknown): void {
    if (error instanceof DiagnosticError) {
      this.diagnostics.push(...error.diagnostics);
    } else if (isRecognitionException(error as Error)) {
      const { message, token } = error as IRecognitionException;
      this.diagnostics.push(syntaxError(this.file, message, token));
    } else {
      throw error;
    }
  }
}
