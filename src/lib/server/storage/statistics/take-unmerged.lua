#!lua flags=allow-oom
-- Takes a batch that is due to be merged. It stays in the queue for later, in case its taker dies.
--
-- KEYS[1]   the queue
-- ARGV[1]   the time
-- ARGV[2]   when the batch is due again
--
-- Returns the batch, or nothing.

local batch = redis.call('ZRANGE', KEYS[1], '-inf', ARGV[1], 'BYSCORE', 'LIMIT', 0, 1)[1]
if batch then redis.call('ZADD', KEYS[1], ARGV[2], batch) end
return batch
