#!lua flags=no-writes
-- Counts the links of each tag, leaping from one tag to the next.
--
-- KEYS[1]   a list of tags
-- ARGV[1]   the most tags to give
--
-- Returns, for each tag, its first member and the number of its members.

local tags, from = {}, '-'
while #tags < tonumber(ARGV[1]) do
  local first = redis.call('ZRANGE', KEYS[1], from, '+', 'BYLEX', 'LIMIT', 0, 1)[1]
  if not first then break end
  from = '(' .. first:match('^[^\n]*') .. '\v'
  tags[#tags + 1] = { first, redis.call('ZLEXCOUNT', KEYS[1], '[' .. first, from) }
end
return tags
