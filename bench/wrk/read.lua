-- wrk -t1 -s read.lua URL -- DEPTH: reads one address, DEPTH requests at a time.
-- Replies are not passed to Lua, which would make wrk slower than the server.

require "report"

function init(args)
    local batch = wrk.format():rep(tonumber(args[1] or 1))
    function request()
        return batch
    end
end
