/* mmpool-trace's heap mode. */
#ifndef MMPOOL_TRACE_HEAP_H
#define MMPOOL_TRACE_HEAP_H

/* Runs the script on standard input, given the arguments after "heap". Returns the exit status. */
int trace_heap(int count, char **arguments);

#endif
