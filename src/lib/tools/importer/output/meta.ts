import type { Document } from '../document/document.js';
import type { Node } from '../document/node.js';

/** The text of `meta.json`. */
export function metaOf({ root, isSwagger }: Document): string {
  const info = root.get('info');
  const servers = isSwagger
    ? swaggerServers(root)
    : root
        .items('servers')
        .filter((server) => hasText(server, 'url'))
        .map(({ plain }) => plain);
  const [license, contact] = [info?.get('license'), info?.get('contact')];
  const meta = {
    name: info?.text('title')?.trim() || 'Api',
    version: info?.text('version'),
    description: info?.text('description'),
    presence: 'explicit',
    nulls: 'strict',
    servers: servers.length > 0 ? servers : undefined,
    license: license && hasText(license, 'name') ? license.plain : undefined,
    contact: contact?.members ? contact.plain : undefined,
  };
  return `${JSON.stringify(meta, null, 2)}\n`;
}

function hasText(node: Node, key: string): boolean {
  return typeof node.get(key)?.scalar === 'string';
}

function swaggerServers(root: Node): { url: string }[] {
  const [host, basePath = ''] = [root.text('host'), root.text('basePath')?.replace(/\/$/, '')];
  if (host === undefined) return basePath === '' ? [] : [{ url: basePath }];
  const schemes = root.texts('schemes');
  return (schemes.length > 0 ? schemes : ['https']).map((scheme) => ({
    url: `${scheme}://${host}${basePath}`,
  }));
}
