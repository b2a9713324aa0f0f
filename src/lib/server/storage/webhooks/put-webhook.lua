#!lua flags=allow-oom
-- Stores or removes a webhook and announces it, unless it has changed since it was read. One that is off or gone
-- loses what waits for it.
--
-- KEYS[1]    the webhooks
-- KEYS[2]    when each is due
-- KEYS[3]    this one's queue
-- KEYS[4..6] its retries, its state and its clicks
-- KEYS[7]    its log
-- ARGV[1]    its id
-- ARGV[2]    the record as it was read, or '' if there was none
-- ARGV[3]    the new record, or '' to remove it
-- ARGV[4]    the most webhooks that the server may have
-- ARGV[5]    the most that one workspace, or the admin, may have
-- ARGV[6]    the channel of changes
--
-- Returns 'stored', 'stale', 'server_full' or 'owner_full', and how many messages were dropped.

local webhooks, id, record = KEYS[1], ARGV[1], ARGV[3]
if (redis.call('HGET', webhooks, id) or '') ~= ARGV[2] then return { 'stale', 0 } end
local webhook = record ~= '' and cjson.decode(record)

if ARGV[2] == '' then
  local all, siblings = redis.call('HGETALL', webhooks), 0
  if #all / 2 >= tonumber(ARGV[4]) then return { 'server_full', 0 } end
  for at = 2, #all, 2 do
    if cjson.decode(all[at]).workspace == webhook.workspace then siblings = siblings + 1 end
  end
  if siblings >= tonumber(ARGV[5]) then return { 'owner_full', 0 } end
end

-- First, because a Redis user may be denied the channel, and a script is not rolled back.
redis.call('PUBLISH', ARGV[6], id)
if webhook then
  redis.call('HSET', webhooks, id, record)
  if webhook.off == cjson.null then return { 'stored', 0 } end
else
  redis.call('HDEL', webhooks, id)
  redis.call('DEL', KEYS[7])
end

local dropped = redis.call('XLEN', KEYS[3])
redis.call('DEL', unpack(KEYS, 3, 6))
redis.call('ZREM', KEYS[2], id)
return { 'stored', dropped }
