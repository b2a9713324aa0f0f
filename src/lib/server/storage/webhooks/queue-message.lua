#!lua flags=allow-oom
-- Queues a message for a webhook that is on, and drops the oldest ones that no longer fit. A link can be deleted
-- from a full Redis, so this must work there too.
--
-- KEYS[1]    the webhooks
-- KEYS[2]    when each is due
-- KEYS[3..6] this one's queue, retries, state and clicks
-- ARGV[1]    its id
-- ARGV[2]    the time
-- ARGV[3..5] the message's id, type and body. The empty list in a body of links.clicked is filled from the clicks,
--            and that message is queued only once they are due.
-- ARGV[6..7] the most messages and bytes that may wait
--
-- Returns how many messages were dropped.

local queue, retries, state, clicks = unpack(KEYS, 3, 6)
local id, now, body = ARGV[1], ARGV[2], ARGV[5]

local record = redis.call('HGET', KEYS[1], id)
if not record or cjson.decode(record).off ~= cjson.null then return 0 end

if ARGV[4] == 'links.clicked' then
  local dueAt = redis.call('HGET', state, 'clicksDueAt')
  if not dueAt or tonumber(dueAt) > tonumber(now) then return 0 end
  local sums, items = redis.call('HGETALL', clicks), {}
  for at = 1, #sums, 2 do items[#items + 1] = sums[at]:sub(1, -2) .. ',"clicks":' .. sums[at + 1] .. '}' end
  body = body:gsub('%[%]', function() return '[' .. table.concat(items, ',') .. ']' end, 1)
  redis.call('DEL', clicks)
  redis.call('HDEL', state, 'clicksDueAt')
end

if redis.call('EXISTS', queue) == 0 then redis.call('XGROUP', 'CREATE', queue, 'senders', '0', 'MKSTREAM') end
redis.call('XADD', queue, '*', 'id', ARGV[3], 'type', ARGV[4], 'body', body)
redis.call('ZADD', KEYS[2], 'LT', now, id)

local bytes, dropped = redis.call('HINCRBY', state, 'bytes', #body), 0
while bytes > tonumber(ARGV[7]) or redis.call('XLEN', queue) > tonumber(ARGV[6]) do
  local entry, fields = unpack(redis.call('XRANGE', queue, '-', '+', 'COUNT', 1)[1])
  redis.call('XACK', queue, 'senders', entry)
  redis.call('XDEL', queue, entry)
  redis.call('ZREM', retries, entry)
  bytes, dropped = redis.call('HINCRBY', state, 'bytes', -#fields[6]), dropped + 1
end
return dropped
