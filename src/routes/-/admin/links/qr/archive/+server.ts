export { downloadArchive as GET } from '$lib/server/http/pages/qr-sheet';
