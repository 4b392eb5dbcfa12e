# The library's files in src/: those of both back ends, and those of each.
set(sources_common buf.c buffers.c chain.c extras.c fork.c front.c guard.c inline.c report.c
                   services.c system.c text.c thread.c tree.c tree_objects.c)
set(arena_pooled arena.c large.c)
set(arena_malloc baseline/arena.c)
set(others_pooled class_store.c classes.c heap.c slab.c)
set(others_malloc baseline/classes.c baseline/heap.c baseline/slab.c)
