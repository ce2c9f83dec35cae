/* The types of the FMI 2.0 calling convention, as far as a co-simulation unit needs them.
 * Its reals are doubles, its integers and booleans ints, and its value references unsigned. */
#ifndef SEASIM_FMI2_H
#define SEASIM_FMI2_H

#include <stddef.h>

typedef enum { FMI_OK, FMI_WARNING, FMI_DISCARD, FMI_ERROR, FMI_FATAL, FMI_PENDING } Status;
typedef enum { MODEL_EXCHANGE, CO_SIMULATION } Interface;
typedef enum { STEP_STATUS, PENDING_STATUS, LAST_SUCCESSFUL_TIME, TERMINATED } Question;

typedef struct {
    void (*log)(void *host, const char *instance, Status, const char *category,
                const char *format, ...);
    void *(*allocate)(size_t count, size_t size);
    void (*release)(void *);
    void (*step_finished)(void *host, Status);
    void *host;
} Callbacks;

#if defined(_WIN32) || defined(__CYGWIN__)
#define EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define EXPORT __attribute__((visibility("default")))
#else
#define EXPORT
#endif

/* FMI(DoStep) is fmi2DoStep, after the prefix that a tool sets to link several units in one. */
#ifdef FMI2_FUNCTION_PREFIX
#define PASTED(prefix, name) prefix##name
#define PREFIXED(prefix, name) PASTED(prefix, name)
#define FMI(name) PREFIXED(FMI2_FUNCTION_PREFIX, fmi2##name)
#else
#define FMI(name) fmi2##name
#endif

#endif
