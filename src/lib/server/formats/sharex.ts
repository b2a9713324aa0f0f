/** A custom uploader (.sxcu) with which ShareX shortens through the API. The key goes in a header, and so into no log. */
export function sharexFile(origin: string, key: string): string {
  const uploader = {
    // ShareX reads the placeholders of a file that names a version before 13.7.2 in another syntax.
    Version: '15.0.0',
    Name: new URL(origin).host,
    DestinationType: 'URLShortener',
    RequestMethod: 'POST',
    RequestURL: `${origin}/api/v1/shorten`,
    Headers: { Authorization: `Bearer ${key}` },
    Body: 'JSON',
    Data: '{"url":"{input}"}',
    URL: '{json:data.shortUrl}',
    ErrorMessage: '{json:message}',
  };
  return `${JSON.stringify(uploader, null, 2)}\n`;
}
