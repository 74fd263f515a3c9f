// Secrets that their form gives away, whatever their key is called.

export type Span = readonly [start: number, end: number];

/** Those that the issuers of tokens put before them, so that scanners can find them. */
const PREFIXES = [
  'gh[pousr]_',
  'github_pat_',
  'gl(?:pat|ptt|rt|dt|cbt)-',
  'xox[abcdeprs]-',
  'xapp-',
  '[sr]k_(?:live|test)_',
  'whsec_',
  'sk-',
  'gsk_',
  'xai-',
  'lin_api_',
  'ATATT',
  'AIza',
  'GOCSPX-',
  String.raw`ya29\.`,
  String.raw`SG\.`,
  String.raw`hv[sbr]\.`,
  'npm_',
  'pypi-',
  'hf_',
  'do[opr]_v1_',
  'shp(?:at|ca|pa|ss)_',
  'dckr_pat_',
  'glsa_',
  'sb_secret_',
  'sbp_',
  'sntry[su]_',
  'AGE-SECRET-KEY-',
];
const PREFIXED = new RegExp(String.raw`(?<![\w-])(?:${PREFIXES.join('|')})([\w.-]{16,})`, 'g');
const WHOLE_TOKENS = [
  // A JWT starts with `{"` in base64. An encrypted one has five parts.
  /(?<![\w-])eyJ[\w-]{7,}(?:\.[\w-]*){2,4}/g,
  /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/g,
  // A Telegram bot's.
  /\b\d{8,12}:AA[\w-]{30,}/g,
];

/** In each, the first group is the part of the path that lets anyone post. */
const WEBHOOKS = [
  /hooks\.slack(?:-gov)?\.com\/(?:services|workflows|triggers)\/([\w/\0-]+)/dg,
  /discord(?:app)?\.com\/api\/(?:v\d+\/)?webhooks\/([\w/\0-]+)/dg,
  /\.office(?:365)?\.com\/webhook(?:b2)?\/([\w/@\0-]+)/dg,
  /hooks\.zapier\.com\/hooks\/catch\/([\w/\0-]+)/dg,
  /api\.telegram\.org\/(?:file\/)?bot([\w:\0-]+)/dg,
  /maker\.ifttt\.com\/\S{1,256}?\/key\/([\w\0-]+)/dg,
  /\.azurewebsites\.net\/\S{0,256}?[?&]code=([^&\s]+)/dg,
];
const WEB_URL = /https?:\/\/([^\s/?#"']+)([^\s?#"']*)/g;
const PATH_PART = /[\w=-]{16,}/g;

/** Every token and every webhook's URL has one, and most values have none. */
const LONG_WORD = /\S{16}/;

/** Words and hyphens alone make a name, such as that of a package or a route. */
function looksRandom(text: string): boolean {
  return /\d/.test(text) || /[A-Z][^A-Z]*[A-Z]/.test(text) || /[a-z]{20}/.test(text);
}

/** Any other service's webhook: what looks random in the path, after the word `hook`. */
function otherWebhookSpans(text: string): Span[] {
  return [...text.matchAll(WEB_URL)].flatMap(({ 0: url, 2: path = '', index }) => {
    const hook = url.search(/hook/i);
    if (hook === -1) return [];
    const start = Math.max(hook, url.length - path.length);
    const parts = [...url.slice(start).matchAll(PATH_PART)].filter(([part]) => looksRandom(part));
    return parts.map((part) => spanOf(part, index + start));
  });
}

/** Whether only its key says that a URL is a webhook's, and a part of its path looks random. */
export function isWebhookByKey(key: string, text: string): boolean {
  if (!/hook/i.test(key) || tokenSpans(text).length > 0) return false;
  return [...text.matchAll(WEB_URL)].some(({ 2: path = '' }) =>
    path.match(PATH_PART)?.some(looksRandom),
  );
}

function spanOf(match: RegExpExecArray, offset = 0): Span {
  return [offset + match.index, offset + match.index + match[0].length];
}

export function tokenSpans(text: string): Span[] {
  if (!LONG_WORD.test(text)) return [];
  const tokens = [
    ...[...text.matchAll(PREFIXED)].filter(([, rest = '']) => looksRandom(rest)),
    ...WHOLE_TOKENS.flatMap((form) => [...text.matchAll(form)]),
  ].map((match) => spanOf(match));
  if (!text.includes('/')) return tokens;
  const hooks = WEBHOOKS.flatMap((form) => [...text.matchAll(form)]);
  const paths = hooks.map((match) => match.indices?.[1]).filter((span) => span !== undefined);
  return [...tokens, ...paths, ...otherWebhookSpans(text)];
}
