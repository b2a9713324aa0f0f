#!lua flags=allow-oom
-- Takes messages of a webhook to send them: new ones first, then those whose retry is due. Each is due again when
-- its lease ends, so another process sends what a killed one had taken.
--
-- KEYS[1]    when each webhook is due
-- KEYS[2..4] this one's queue, retries and state
-- ARGV[1]    its id
-- ARGV[2]    the time
-- ARGV[3]    when the lease ends
-- ARGV[4]    how many to take at most
--
-- Returns 1 if its clicks are due or else 0, and the messages, each as entry, attempt, id, type and body.

local queue, retries, state = unpack(KEYS, 2, 4)
local now, count, taken = tonumber(ARGV[2]), tonumber(ARGV[4]), {}

local function take(entry, fields, attempt)
  redis.call('ZADD', retries, ARGV[3], entry)
  taken[#taken + 1] = { entry, attempt, fields[2], fields[4], fields[6] }
end

if redis.call('EXISTS', queue) == 1 then
  local read = redis.call('XREADGROUP', 'GROUP', 'senders', 'any', 'COUNT', count, 'STREAMS', queue, '>')
  for _, item in ipairs(read and read[1][2] or {}) do take(item[1], item[2], 1) end
end
for _, entry in ipairs(redis.call('ZRANGE', retries, '-inf', ARGV[2], 'BYSCORE', 'LIMIT', 0, count - #taken)) do
  local item = redis.call('XCLAIM', queue, 'senders', 'any', 0, entry)[1]
  if item then
    take(entry, item[2], redis.call('XPENDING', queue, 'senders', entry, entry, 1)[1][4])
  else
    redis.call('ZREM', retries, entry)
  end
end

local clicksDueAt = tonumber(redis.call('HGET', state, 'clicksDueAt') or math.huge)
local retryAt = tonumber(redis.call('ZRANGE', retries, 0, 0, 'WITHSCORES')[2] or math.huge)
local dueAt = #taken == count and now or math.min(clicksDueAt, retryAt)
if dueAt == math.huge then redis.call('ZREM', KEYS[1], ARGV[1]) else redis.call('ZADD', KEYS[1], dueAt, ARGV[1]) end
return { clicksDueAt <= now and 1 or 0, taken }
