#include "support/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

/* musl's default stack is too small for the widest lists. */
enum { STACK_BYTES = 1 << 20 };

typedef struct {
    const parallel_job *job;
    atomic_uint next_item, next_worker;
} item_queue;

static void *work_through(void *argument) {
    item_queue *queue = argument;
    const parallel_job *job = queue->job;
    const uint32_t worker = atomic_fetch_add(&queue->next_worker, 1);
    for (uint32_t item; (item = atomic_fetch_add(&queue->next_item, 1)) < job->items;) {
        job->work(job->context, worker, item);
    }
    return NULL;
}

static uint32_t start_threads(item_queue *queue, pthread_t *threads) {
    const uint32_t wanted = MIN(queue->job->threads, queue->job->items);
    pthread_attr_t attributes;
    if (wanted < 2 || pthread_attr_init(&attributes) != 0) {
        return 0;
    }
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    uint32_t started = 0;
    while (started + 1 < wanted &&
           pthread_create(&threads[started], &attributes, work_through, queue) == 0) {
        started++;
    }
    pthread_attr_destroy(&attributes);
    return started;
}

bool parallel_run(const parallel_job *job) {
    item_queue queue = {.job = job, .next_item = 0, .next_worker = 1};
    pthread_t threads[POLARCONS_MAX_THREADS];
    const uint32_t started = start_threads(&queue, threads);
    bool wanted = true;
    for (uint32_t item; wanted && (item = atomic_fetch_add(&queue.next_item, 1)) < job->items;) {
        job->work(job->context, 0, item);
        wanted = job->proceed(job->proceed_context, item + 1);
    }
    atomic_store(&queue.next_item, job->items);
    for (uint32_t i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
    return wanted;
}
