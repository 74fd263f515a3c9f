// The page around Swagger UI. It has no inline script, so a strict content policy can hold.

export const DOCUMENT_FILE = 'openapi.json';

/** Where an OAuth server sends the user back to. Its script hands the result to the page. */
export const SIGN_IN_FILE = 'oauth2-redirect.html';
export const SIGN_IN_PAGE = '<!doctype html>\n<script src="oauth2-redirect.js"></script>\n';

/**
 * The browser works out where the API is, since only it knows the prefix that a proxy has removed:
 * `data-root` leads from the document back to where the router is mounted.
 */
export const START_SCRIPT = `const holder = document.getElementById('docs');
const documentUrl = new URL(holder.dataset.document, location.href);
const root = new URL(holder.dataset.root, documentUrl).href.replace(/\\/$/, '');

// A browser drops a Cookie header, so the cookies of a call are set for its path until it ends.
let removeCookies = () => {};
function setCookies({ url, headers }) {
  removeCookies();
  const target = new URL(url, location.href);
  if (!headers.Cookie || target.origin !== location.origin) return;
  const scope = '; samesite=strict; path=' + target.pathname;
  const write = (seconds) => {
    for (const pair of headers.Cookie.split('; ')) document.cookie = pair + scope + '; max-age=' + seconds;
  };
  write(10);
  removeCookies = () => {
    write(0);
    removeCookies = () => {};
  };
}

SwaggerUIBundle({
  domNode: holder,
  url: documentUrl.href,
  validatorUrl: null,
  deepLinking: true,
  tryItOutEnabled: true,
  displayRequestDuration: true,
  oauth2RedirectUrl: new URL('${SIGN_IN_FILE}', documentUrl).href,
  requestInterceptor(request) {
    setCookies(request);
    return request;
  },
  responseInterceptor(response) {
    removeCookies();
    if (response.url !== documentUrl.href || !response.ok) return response;
    const api = JSON.parse(response.text);
    if (!api.servers?.length) response.text = JSON.stringify({ ...api, servers: [{ url: root }] });
    return response;
  },
});
`;

export interface PageLinks {
  /** From the page to the folder of its files, ending in `/`. */
  readonly files: string;
  /** From that folder to the root of the API. */
  readonly root: string;
}

export function pageHtml(title: string, links: PageLinks): string {
  const files = escapeHtml(links.files);
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${escapeHtml(title)}</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="${files}swagger-ui.css">
  </head>
  <body style="margin: 0">
    <div id="docs" data-document="${files}${DOCUMENT_FILE}" data-root="${links.root}"></div>
    <script src="${files}swagger-ui.js"></script>
    <script src="${files}start.js"></script>
  </body>
</html>
`;
}

/** Keeps the page from loading anything from elsewhere, such as an image in a description. */
export function contentPolicy(origins: readonly string[]): string {
  return [
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    `connect-src ${origins.includes('*') ? '*' : ["'self'", ...origins].join(' ')}`,
  ].join('; ');
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
