#!lua flags=allow-oom
-- Stores ledgers with their pending clicks merged in, and drops those. It makes room, so a full Redis runs it.
--
-- KEYS      for each: the link's record, its hash, its pending clicks, and its visitors
-- ARGV[1]   JSON: for each, [the link's id or '' for a sum, the head as it was read, the bytes merged,
--           the visitors or '', [field, value, ...], [field to remove, ...], clicks to add]
-- ARGV[2]   for how many seconds visitors are kept
--
-- Returns for each the bytes that are still pending, or -1 if the link is gone or another merge came between.

local left = {}
for index, merge in ipairs(cjson.decode(ARGV[1])) do
  local record, hash, pending, visitors = unpack(KEYS, 4 * index - 3, 4 * index)
  local id, head, bytes, sketches, changed, removed, clicks = unpack(merge)
  left[index] = -1
  if (id == '' or redis.call('GETRANGE', record, 6, 13) == id) and (redis.call('HGET', hash, 'H') or '') == head then
    local rest = redis.call('GETRANGE', pending, bytes, -1)
    for first = 1, #changed, 2000 do redis.call('HSET', hash, unpack(changed, first, math.min(#changed, first + 1999))) end
    if #removed > 0 then redis.call('HDEL', hash, unpack(removed)) end
    if clicks ~= '0' then redis.call('HINCRBY', hash, 'c', clicks) end
    local purgeAt = head == '' and redis.call('PEXPIRETIME', record) or 0
    if purgeAt > 0 then redis.call('PEXPIREAT', hash, purgeAt) end
    if sketches ~= '' then redis.call('SET', visitors, sketches, 'EX', ARGV[2]) end
    if rest == '' then redis.call('DEL', pending) else redis.call('SET', pending, rest, 'KEEPTTL') end
    left[index] = #rest
  end
end
return left
