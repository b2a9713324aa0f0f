#!lua
-- Appends a batch of clicks to what is pending for their links and sums, once however often it is sent.
--
-- KEYS[1]    the writer's flush mark
-- KEYS[2..]  for each entry: the link's record, its statistics, and its pending clicks
-- ARGV[1]    the batch's number, which rises with each batch of this writer
-- ARGV[2]    JSON: for each entry in turn, its ref, the link's id or '' for a sum, the clicks to add to its total,
--            and the lines
--
-- Returns two numbers for each entry: the clicks in all, or -1 if the link is gone or another has its code;
-- and the bytes that were pending before.

local MARK_SECONDS = 7 * 24 * 3600
local call = redis.call

local repeated = tonumber(call('GET', KEYS[1]) or 0) >= tonumber(ARGV[1])
if not repeated then call('SET', KEYS[1], ARGV[1], 'EX', MARK_SECONDS) end

local entries, reply = cjson.decode(ARGV[2]), {}
for index = 1, #entries / 4 do
  local record, statistics, pending = unpack(KEYS, 3 * index - 1, 3 * index + 1)
  local id, clicks, lines = unpack(entries, 4 * index - 2, 4 * index)
  local total, before = -1, 0
  -- A record starts {"i":"<id>".
  if id == '' or call('GETRANGE', record, '6', '13') == id then
    if repeated then
      total = tonumber(call('HGET', statistics, 'c') or 0)
    else
      total = call('HINCRBY', statistics, 'c', clicks)
      before = call('APPEND', pending, lines) - #lines
      local purgeAt = before == 0 and call('PEXPIRETIME', record) or 0
      if purgeAt > 0 then
        call('PEXPIREAT', statistics, purgeAt)
        call('PEXPIREAT', pending, purgeAt)
      end
    end
  end
  reply[2 * index - 1], reply[2 * index] = total, before
end
return reply
