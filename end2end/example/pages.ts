/** What the example shows. */

type Registration = {
  issuer: URL;
  clientId: string;
  redirectUrl: string;
  scope: string;
  publicKeyFile: string;
  fapi: boolean;
};

export function instructions({ issuer, clientId, redirectUrl, scope, publicKeyFile, fapi }: Registration): string {
  const profile = fapi ? "\n     Security profile       FAPI 2.0 Message Signing" : "";
  return `In the console at ${new URL("/admin", issuer)}:

1. Under Configuration > Web Clients > Add Web client, enter this and save:

     Name                   Example
     Client ID              ${clientId}
     Authentication method  Private key JWT
     Grant types            Authorization code
     Redirect URL           ${redirectUrl}
     Require JAR            ticked
     Key Source             Plain public key
     Public key file        ${publicKeyFile}${profile}
     Scopes                 ${scope}

2. Under Users, add a user to sign in as. A console account is not one.`;
}

export function startPage(steps: string): string {
  return page("Example client", `<pre>${escapeHtml(steps)}</pre>`);
}

export function claimsPage(idToken: object, userinfo: object): string {
  const json = (claims: object): string => `<pre>${escapeHtml(JSON.stringify(claims, null, 2))}</pre>`;
  return page("Signed in", `<h2>ID token</h2>${json(idToken)}<h2>Userinfo</h2>${json(userinfo)}`);
}

export function errorPage(error: Error & { error?: string; error_description?: string }): string {
  const cause = error.cause instanceof Error ? error.cause.message : undefined;
  const lines = [error.message, error.error, error.error_description, cause].filter(Boolean);
  return page("Not signed in", `<pre>${escapeHtml(lines.join("\n"))}</pre>`);
}

function page(title: string, body: string): string {
  return `<!doctype html><html lang="en"><title>${title}</title><meta name="color-scheme" content="light dark">
<body style="font-family: system-ui; max-width: 50rem; margin: 3rem auto">
<h1>${title}</h1>${body}<p><a href="/sign-in">Sign in</a></p>`;
}

function escapeHtml(plain: string): string {
  return plain.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}
