// Loaded into the server under test with --import, so that the product needs no test switch for its clock.
import dns from 'node:dns/promises';
import { syncBuiltinESMExports } from 'node:module';

// No test may reach a site by its name, whatever a form or a check is given by mistake.
const { lookup } = dns;
dns.lookup = (name, options) =>
  name === 'localhost'
    ? lookup(name, options)
    : Promise.reject(Object.assign(new Error(name), { code: 'EAI_AGAIN' }));
syncBuiltinESMExports();

const realNow = Date.now;
let offsetMs = 0;
Date.now = () => realNow() + offsetMs;

process.on('message', async (message) => {
  if (message?.clockOffsetMs !== undefined) offsetMs = message.clockOffsetMs;
  else if (message === 'flush') await (await globalThis[Symbol.for('shrink.app')]).clicks.flush();
  else return;
  process.send('done');
});
// The server has its own process group, so it would outlive a test run that is interrupted.
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
process.channel?.unref();
