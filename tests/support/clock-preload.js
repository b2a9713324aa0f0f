// Loaded into the server under test with --import, so that the product needs no test switch for its clock.
const realNow = Date.now;
let offsetMs = 0;
Date.now = () => realNow() + offsetMs;

process.on('message', (message) => {
  if (message?.clockOffsetMs === undefined) return;
  offsetMs = message.clockOffsetMs;
  process.send('clock set');
});
// The server has its own process group, so it would outlive a test run that is interrupted.
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
process.channel?.unref();
