#!lua
-- Adds one process's clicks to the sums that a webhook's next links.clicked will carry. A batch that is sent again
-- counts once.
--
-- KEYS[1]    the webhooks
-- KEYS[2]    when each is due
-- KEYS[3..4] this one's state and clicks
-- KEYS[5]    the last batch that this process wrote
-- ARGV[1]    the webhook's id
-- ARGV[2]    the batch's id
-- ARGV[3]    when the message is due, if these are its first clicks
-- ARGV[4]    the most links that it may name
-- ARGV[5..]  each link, as a JSON object, and its clicks
--
-- Returns how many links found no room.

local id, state, clicks = ARGV[1], KEYS[3], KEYS[4]
local record = redis.call('HGET', KEYS[1], id)
if not record or cjson.decode(record).off ~= cjson.null then return 0 end
if redis.call('SET', KEYS[5], ARGV[2], 'EX', 86400, 'GET') == ARGV[2] then return 0 end

if not redis.call('HGET', state, 'clicksDueAt') then
  redis.call('HSET', state, 'clicksDueAt', ARGV[3])
  redis.call('ZADD', KEYS[2], 'LT', ARGV[3], id)
end

local dropped = 0
for at = 5, #ARGV, 2 do
  if redis.call('HLEN', clicks) < tonumber(ARGV[4]) or redis.call('HGET', clicks, ARGV[at]) then
    redis.call('HINCRBY', clicks, ARGV[at], ARGV[at + 1])
  else
    dropped = dropped + 1
  end
end
return dropped
