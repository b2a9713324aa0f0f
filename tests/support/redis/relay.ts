import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

interface Pair {
  near: Socket;
  far: Socket;
  /** Nothing passes any more, and the client is not told. */
  isDead: boolean;
}

/** A network between Shrink and the Redis on a loopback `port`, which the current Vitest test can break. */
export async function relayForTest(port: number) {
  const pairs = new Set<Pair>();
  let isCut = false;
  let doomed: { request: RegExp; onLost(): void } | null = null;

  const server = createServer({ noDelay: true }, (near) => {
    if (isCut) return void near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    const pair = { near, far, isDead: false };
    let onLost: (() => void) | undefined;
    pairs.add(pair);
    near.on('data', (bytes) => {
      if (pair.isDead) return;
      if (doomed?.request.test(bytes.toString())) [onLost, doomed] = [doomed.onLost, null];
      far.write(bytes);
    });
    far.on('data', (bytes) => {
      if (onLost === undefined) return void near.write(bytes);
      near.destroy();
      onLost();
    });
    for (const socket of [near, far]) socket.on('error', () => {});
    near.on('close', () => pairs.delete(pair) && far.destroy());
    far.on('close', () => pair.isDead || near.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const { near } of pairs) near.destroy();
  });

  return {
    url: `redis://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Closes every connection, and each new one until `mend`. */
    cut() {
      isCut = true;
      for (const { near } of pairs) near.destroy();
    },
    /** Holds back what is sent until `mend`, as a network does that loses packets for a while. */
    stall() {
      isCut = true;
      for (const { near, far } of pairs) [near, far].forEach((socket) => socket.pause());
    },
    /** The open connections never carry anything again, as when a firewall has forgotten them. */
    forget() {
      isCut = true;
      for (const pair of pairs) {
        pair.isDead = true;
        pair.far.destroy();
      }
    },
    mend() {
      isCut = false;
      for (const { near, far } of pairs) [near, far].forEach((socket) => socket.resume());
    },
    /** The next such request reaches Redis, and its connection breaks in place of the reply. */
    loseReplyTo: (request: RegExp) => new Promise<void>((onLost) => (doomed = { request, onLost })),
  };
}
