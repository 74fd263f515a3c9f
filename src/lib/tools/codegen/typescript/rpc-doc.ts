import type { Rpc } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { deprecation, writeDoc } from '../../emit/typescript-syntax.js';

export function writeRpcDoc(out: CodeWriter, rpc: Rpc): void {
  const comment = rpc.doc === rpc.summary ? undefined : rpc.doc;
  const errors =
    rpc.errors.length > 0 && `Errors: ${rpc.errors.map(({ name }) => name).join(', ')}`;
  writeDoc(out, rpc.summary, comment, `\`${rpc.method} ${rpc.path}\``, errors, deprecation(rpc));
}
