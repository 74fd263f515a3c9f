// Does what each instruction of a Dockerfile does, with a folder for each stage's /app.
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { startNode } from './cli.js';
import { sh } from './installed.js';
import { scratch } from './scratch.js';

/** As in Docker, a pattern covers all below it, and the last one that matches decides. */
function isIgnored(file: string, patterns: string[]) {
  const decisive = patterns.findLast((line) => {
    const pattern = line.replace(/^!/, '');
    return picomatch.isMatch(file, [pattern, `${pattern}/**`], { dot: true });
  });
  return decisive !== undefined && !decisive.startsWith('!');
}

function copy(context: string, name: string, target: string, patterns: string[]) {
  const source = path.join(context, name);
  const into = fs.statSync(source).isDirectory() ? target : path.join(target, path.basename(name));
  const filter = (file) => !isIgnored(path.relative(context, file) || '.', patterns);
  fs.cpSync(source, into, { recursive: true, filter });
}

/** What would be installed for the whole image goes into `tools`. */
function runLine(line: string, cwd: string, tools: string, env) {
  const bin = path.join(tools, 'bin');
  fs.mkdirSync(bin, { recursive: true });
  const settings = { ...env, PATH: bin + path.delimiter + (env.PATH ?? process.env.PATH) };
  if (line === 'corepack enable') return sh(`${line} --install-directory .`, bin, settings);
  return sh(line, cwd, { ...settings, npm_config_prefix: tools });
}

/** Builds the image of `project` from the folder `context`, and starts its command. */
export async function followDockerfile(project: string, { context = project, env = {} } = {}) {
  const read = (name) => fs.readFileSync(path.join(project, name), 'utf8');
  const ignoreFile = context === project ? '.dockerignore' : 'Dockerfile.dockerignore';
  const patterns = read(ignoreFile).trim().split('\n');
  const tools = scratch().dir;
  const stages: string[] = [];
  const imageEnv = { GS_HTTP_SERVER_ADDR: '127.0.0.1:0' };
  let cwd = '';

  for (const [, instruction, text] of read('Dockerfile').matchAll(/^([A-Z]+) (.*)$/gm)) {
    const words = text.split(' ');
    if (instruction === 'FROM') stages.push(scratch().dir);
    if (instruction === 'WORKDIR') cwd = path.join(stages.at(-1), path.relative('/app', text));
    if (instruction === 'ENV') {
      Object.assign(imageEnv, Object.fromEntries(words.map((pair) => pair.split('='))));
    }
    if (instruction === 'RUN') {
      for (const line of text.split(' && ')) await runLine(line, cwd, tools, env);
    }
    if (instruction === 'CMD') return startNode(JSON.parse(text).slice(1), { cwd, env: imageEnv });
    if (instruction !== 'COPY') continue;

    const target = path.join(cwd, words.pop());
    if (words[0] === '--from=build') copy(stages[0], path.relative('/app', words[1]), target, []);
    else for (const name of words) copy(context, name, target, patterns);
  }
}
