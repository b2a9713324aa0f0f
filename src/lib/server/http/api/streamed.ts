/** A body whose next piece is made only when the client has taken the one before. A failure cuts it off. */
export function streamedBody(text: AsyncIterable<string>): ReadableStream<Buffer> {
  const pieces = text[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      let piece = await pieces.next();
      while (piece.value === '') piece = await pieces.next();
      if (piece.done) controller.close();
      else controller.enqueue(Buffer.from(piece.value));
    },
    cancel: () => void pieces.return?.(),
  });
}
