#!lua
-- Stores links that come with a past, each whole or not at all, unless its exact code is taken.
--
-- KEYS      for each link: its record, its tombstone, its spelling, and each part that it fills
-- ARGV[1]   JSON: for each link, [record, when Redis removes it or '', 'tombstone' or '', its code if it needs a
--           spelling or '', [part, ...]], where a part is [HSET or RPUSH, argument, ...]
--
-- Returns 'claimed' or 'taken' for each link.

-- Even, since fields and scores come in pairs, and well below what unpack can take.
local ARGUMENTS_PER_CALL = 2000

local outcomes, at = {}, 1
for index, link in ipairs(cjson.decode(ARGV[1])) do
  local record, purgeAt, tombstone, spelling, parts = unpack(link)
  outcomes[index] = redis.call('EXISTS', KEYS[at], KEYS[at + 1]) > 0 and 'taken' or 'claimed'
  if outcomes[index] == 'claimed' then
    for number, part in ipairs(parts) do
      local key = KEYS[at + 2 + number]
      for first = 2, #part, ARGUMENTS_PER_CALL do
        redis.call(part[1], key, unpack(part, first, math.min(#part, first + ARGUMENTS_PER_CALL - 1)))
      end
      if purgeAt ~= '' then redis.call('PEXPIREAT', key, purgeAt) end
    end
    redis.call('SET', KEYS[at], record)
    if purgeAt ~= '' then redis.call('PEXPIREAT', KEYS[at], purgeAt) end
    if tombstone == 'tombstone' then redis.call('SET', KEYS[at + 1], 1) end
    if spelling ~= '' and redis.call('SET', KEYS[at + 2], spelling, 'NX') and purgeAt ~= '' and tombstone == '' then
      redis.call('PEXPIREAT', KEYS[at + 2], purgeAt)
    end
  end
  at = at + 3 + #parts
end
return outcomes
