#!lua flags=allow-oom
-- Logs an attempt, and ends its message or sets the retry. A success by hand shows that a failing receiver is back,
-- so it makes the retries due.
--
-- KEYS[1]    the webhooks
-- KEYS[2]    when each is due
-- KEYS[3..6] this one's queue, retries, state and log
-- ARGV[1]    its id
-- ARGV[2]    the time
-- ARGV[3]    the message's entry in the queue, or '' for one that was sent by hand
-- ARGV[4]    'delivered' or 'failed'
-- ARGV[5]    when to try again, or '' for never
-- ARGV[6]    the line for the log
-- ARGV[7..8] how many lines the log keeps, and for how many seconds after the last
-- ARGV[9]    the latest end of a lease: what is due before that may be on its way now
--
-- Returns since when every attempt has failed, or nil.

local queue, retries, state, log = unpack(KEYS, 3, 6)
local id, now, entry, retryAt = ARGV[1], ARGV[2], ARGV[3], ARGV[5]
if not redis.call('HGET', KEYS[1], id) then return nil end

redis.call('LPUSH', log, ARGV[6])
redis.call('LTRIM', log, 0, ARGV[7] - 1)
redis.call('EXPIRE', log, ARGV[8])

local item = entry ~= '' and redis.call('XRANGE', queue, entry, entry)[1]
if item and retryAt ~= '' then
  redis.call('ZADD', retries, retryAt, entry)
  redis.call('ZADD', KEYS[2], 'LT', retryAt, id)
elseif item then
  redis.call('XACK', queue, 'senders', entry)
  redis.call('XDEL', queue, entry)
  redis.call('ZREM', retries, entry)
  redis.call('HINCRBY', state, 'bytes', -#item[2][6])
end

if ARGV[4] == 'delivered' or redis.call('XLEN', queue) == 0 then
  if redis.call('HDEL', state, 'failingSince') == 1 and entry == '' then
    for _, each in ipairs(redis.call('ZRANGE', retries, '(' .. ARGV[9], '+inf', 'BYSCORE')) do
      redis.call('ZADD', retries, now, each)
    end
    redis.call('ZADD', KEYS[2], 'LT', now, id)
  end
elseif item and not redis.call('HGET', state, 'failingSince') then
  redis.call('HSET', state, 'failingSince', now)
end
return redis.call('HGET', state, 'failingSince')
