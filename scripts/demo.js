import { runNode } from './run-node.js';

const generate = 'http-gen examples/bookshop/idl --server --client -o examples/bookshop/gen';

console.log(`$ gs ${generate}`);
runNode(['bin/gs.js', ...generate.split(' ')]);
console.log('\n$ tsx examples/bookshop/main.ts');
runNode(['--import', 'tsx', 'examples/bookshop/main.ts']);
