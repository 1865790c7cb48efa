/* Clocks, in seconds. Only the difference of two readings has a meaning. */
#pragma once

/* Never runs backwards, if the system has such a clock. */
double clock_now(void);

/* The processor time of the calling thread; clock_now where the system does not count that. */
double clock_of_thread(void);
