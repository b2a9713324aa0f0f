const TOKEN = /(?<![\da-f])[\da-f]{48}(?![\da-f])/;
const WORKSPACE_KEY = /shk_\w{12}_[\da-zA-Z]{23}/;
const TOKEN_PAGE = /\/-\/(manage|stats)\/[^/]+\/*$/;
const SECRET_PARAMETER = /^(\w+_)?(token|password)$/i;

/** Whether a URL would give away a token of Shrink's. A server has more names than it knows, so a manage link counts on any host. */
export function carriesToken({ href, pathname, searchParams, hash }: URL, isOwn: boolean): boolean {
  if (WORKSPACE_KEY.test(href)) return true;
  if (TOKEN_PAGE.test(pathname) && (TOKEN.test(hash) || (isOwn && !['', '#content'].includes(hash))))
    return true;
  if (!isOwn) return false;
  const inQuery = [...searchParams].some(([name, value]) => SECRET_PARAMETER.test(name) || TOKEN.test(value));
  return inQuery || TOKEN.test(hash);
}
