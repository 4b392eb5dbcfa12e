-- wrk -s pipeline.lua URL -- DEPTH: asks for the URL with DEPTH requests in each write.
local batch

function init(args)
    batch = wrk.format():rep(tonumber(args[1]))
end

function request()
    return batch
end
