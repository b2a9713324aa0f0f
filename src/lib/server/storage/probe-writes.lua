#!lua
-- Does nothing. Redis refuses a script without flags whenever it would refuse a write.
--
-- KEYS[1]   any key, which tells a cluster where to ask
--
-- Returns 1.

return 1
