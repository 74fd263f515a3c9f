import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { root, scratch } from '../../support/scratch.js';
import { findTool } from '../../support/tools.js';

const nvim = findTool('nvim');

const STEPS = `
local function wait_for(condition) assert(vim.wait(60000, condition, 20), 'timed out') end
local function problems() return vim.diagnostic.get(0) end
local function go_to(text) assert(vim.fn.search(text, 'w') > 0, text) end
local function ask(method, extra)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), extra or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))
  return assert(answer.result, vim.inspect(answer))
end
local seen = {}

vim.cmd('edit idl/rpcs.idl')
wait_for(function() return #problems() == 1 end)
local problem = problems()[1]
seen.marked = vim.fn.getline(problem.lnum + 1):sub(problem.col + 1, problem.end_col)

go_to('Boko')
local here = vim.lsp.util.make_range_params(0, 'utf-16').range
local fix = ask('codeAction', { range = here, context = { diagnostics = {} } })[1]
vim.lsp.util.apply_workspace_edit(fix.edit, 'utf-16')
wait_for(function() return #problems() == 0 end)

go_to([[{\\zsid}]])
seen.definition = vim.fn.fnamemodify(vim.uri_to_fname(ask('definition')[1].uri), ':t')
seen.completions = vim.tbl_map(function(item) return item.label end, ask('completion'))
vim.lsp.buf.rename('key')
wait_for(function() return vim.fn.search('{key}', 'nw') > 0 end)
vim.cmd('wall')
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
`;

test.skipIf(!nvim)("Neovim works with the manual's configuration", async () => {
  const manual = fs.readFileSync(path.join(root, 'docs/start/editors.md'), 'utf8');
  const folder = scratch({
    'init.lua': /```lua\n(.*?)```/s.exec(manual)[1],
    'steps.lua': STEPS,
    'idl/types.idl': '\ufeff/* 😀 */ type Book { int id }\r\n',
    'idl/rpcs.idl': '/* 😀 */ rpc Get(Boko) { method="GET"; path="/{id}" }\r\n',
  });
  folder.link('gs-toolchain');
  const homes = ['CONFIG', 'DATA', 'STATE', 'CACHE'].map((name) => [
    `XDG_${name}_HOME`,
    folder.path('home'),
  ]);
  const args = [
    '--headless',
    '-n',
    '-i',
    'NONE',
    '-u',
    'init.lua',
    '-c',
    'luafile steps.lua',
    '-c',
    'qall!',
  ];
  const env = { ...process.env, ...Object.fromEntries(homes) };
  const running = promisify(execFile)(nvim, args, { cwd: folder.dir, env });
  running.child.stdin.end();

  expect((await running).stderr).not.toMatch(/error/i);
  expect(JSON.parse(folder.read('seen.json'))).toEqual({
    marked: 'Boko',
    definition: 'types.idl',
    completions: ['id'],
  });
  expect(folder.read('idl/types.idl')).toBe('\ufeff/* 😀 */ type Book { int key (json="id") }\r\n');
  expect(folder.read('idl/rpcs.idl')).toBe(
    '/* 😀 */ rpc Get(Book) { method="GET"; path="/{key}" }\r\n',
  );
});
