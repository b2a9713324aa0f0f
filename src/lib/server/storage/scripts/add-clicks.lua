#!lua
-- Adds a slice of buffered clicks to their links, once however often it is sent.
--
-- KEYS[1]   the writer's flush mark
-- KEYS[2..] for each tally: the link's record, its counts
-- ARGV[1]   the slice's number, which rises with each slice of this writer
-- ARGV[2]   JSON: for each tally, [link id, clicks]
--
-- Returns 'added', or 'repeated' for a slice that was added before.

local MARK_SECONDS = 7 * 24 * 3600

if tonumber(redis.call('GET', KEYS[1]) or 0) >= tonumber(ARGV[1]) then return 'repeated' end
redis.call('SET', KEYS[1], ARGV[1], 'EX', MARK_SECONDS)

for index, tally in ipairs(cjson.decode(ARGV[2])) do
  local record, counts = KEYS[2 * index], KEYS[2 * index + 1]
  local id, clicks = tally[1], tally[2]
  -- The record starts {"i":"<id>". Clicks on a link that is gone, or was replaced, are let go.
  if redis.call('GETRANGE', record, 6, 13) == id then
    if redis.call('HINCRBY', counts, 'c', clicks) == clicks then
      local purgeAt = redis.call('PEXPIRETIME', record)
      if purgeAt > 0 then redis.call('PEXPIREAT', counts, purgeAt) end
    end
  end
end
return 'added'
