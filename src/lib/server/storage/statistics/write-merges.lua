#!lua flags=allow-oom
-- Stores aggregates with their pending clicks merged in, and drops those. It makes room, so a full Redis runs it.
--
-- KEYS      for each: the link's record, its hash, its pending clicks, and its visitors
-- ARGV[1]   JSON: for each, [the link's id or '' for a sum, the head as it was read, the bytes merged, the visitors
--           or '', clicks to add, [field to remove, ...] or false, field, value, field, value, ...]
-- ARGV[2]   for how many seconds visitors are kept
--
-- Returns for each the bytes that are still pending, or -1 if the link is gone or another merge came between.

local FIRST_FIELD = 7
local call, left = redis.call, {}
for index, merge in ipairs(cjson.decode(ARGV[1])) do
  local record, hash, pending, visitors = unpack(KEYS, 4 * index - 3, 4 * index)
  local id, head, bytes, sketches, clicks, removed = unpack(merge, 1, FIRST_FIELD - 1)
  left[index] = -1
  if (id == '' or call('GETRANGE', record, '6', '13') == id) and (call('HGET', hash, 'H') or '') == head then
    local rest = call('GETRANGE', pending, bytes, '-1')
    for first = FIRST_FIELD, #merge, 2000 do call('HSET', hash, unpack(merge, first, math.min(#merge, first + 1999))) end
    if removed then call('HDEL', hash, unpack(removed)) end
    if clicks ~= '0' then call('HINCRBY', hash, 'c', clicks) end
    -- Whoever appended a link's pending clicks has given its hash the expiry.
    local purgeAt = head == '' and bytes == '0' and call('PEXPIRETIME', record) or 0
    if purgeAt > 0 then call('PEXPIREAT', hash, purgeAt) end
    if sketches ~= '' then call('SET', visitors, sketches, 'EX', ARGV[2]) end
    if rest == '' then call('DEL', pending) else call('SET', pending, rest, 'KEEPTTL') end
    left[index] = #rest
  end
end
return left
