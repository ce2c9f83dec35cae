/* The FMI 2.0 co-simulation interface to motion.h. To build it for another system:
 *
 *     cc -std=c99 -O2 -shared -fPIC -o NAME.so unit.c -lm
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "fmi2.h"
#include "motion.h"

/* The value references: the forces, then the positions and the velocities, then the elevation.
 * After those, each take-off has its commands and then its signals. */
enum { FIRST_POSITION = DOFS, ELEVATION = 3 * DOFS, FIRST_PORT, PORTS = COMMANDS + SIGNALS };
enum { VARIABLES = FIRST_PORT + PORTS * TAKE_OFFS_COUNT };

#define MOST_STEPS 1e12 /* that a time may be from zero, past which a step is lost in rounding */
#define MOST_CUTS 1e4   /* of a step for a damping, past which the unit would seem to hang */

typedef struct {
    Motion motion;
    Callbacks callbacks;
    char name[]; /* of the instance */
} Unit;

/* Tells the host what went wrong. */
static Status fail(const Unit *unit, const char *format, ...) {
    char text[400], escaped[2 * sizeof text], *end = escaped;
    va_list values;
    if (!unit || !unit->callbacks.log) return FMI_ERROR;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (const char *letter = text; *letter; letter++) {
        if (*letter == '%' || *letter == '#') *end++ = *letter; /* the host would expand them */
        *end++ = *letter;
    }
    *end = 0;
    unit->callbacks.log(unit->callbacks.host, unit->name, FMI_ERROR, "logStatusError", escaped);
    return FMI_ERROR;
}

static Status exists(const Unit *unit) { return unit ? FMI_OK : FMI_ERROR; }

static int is_a_time(double time) { return fabs(time) < MOST_STEPS * LONGEST_STEP; }

/* The life of an instance */

EXPORT const char *FMI(GetTypesPlatform)(void) { return "default"; }
EXPORT const char *FMI(GetVersion)(void) { return "2.0"; }

EXPORT Unit *FMI(Instantiate)(const char *name, Interface kind, const char *guid,
                              const char *resources, const Callbacks *callbacks, int visible,
                              int logging) {
    if (!name) name = "";
    Unit *unit = calloc(1, sizeof *unit + strlen(name) + 1);
    if (!unit) return NULL;
    strcpy(unit->name, name);
    if (callbacks) unit->callbacks = *callbacks;
    come_to_rest(&unit->motion);
    if (kind != CO_SIMULATION)
        fail(unit, "This unit is for co-simulation only.");
    else if (!guid || strcmp(guid, GUID))
        fail(unit, "The model description is not of this binary. Import the FMU again.");
    else
        return unit;
    free(unit);
    return NULL;
}

EXPORT Status FMI(SetupExperiment)(Unit *unit, int has_tolerance, double tolerance, double start,
                                   int has_stop, double stop) {
    if (!unit || !is_a_time(start)) return fail(unit, "Cannot start at %g s.", start);
    unit->motion.time = start;
    return FMI_OK;
}

EXPORT Status FMI(Reset)(Unit *unit) {
    if (unit) come_to_rest(&unit->motion);
    return exists(unit);
}

EXPORT Status FMI(SetDebugLogging)(Unit *unit, int on, size_t count, const char *const kinds[]) {
    return exists(unit); /* it logs errors alone, and always */
}

EXPORT Status FMI(EnterInitializationMode)(Unit *unit) { return exists(unit); }
EXPORT Status FMI(ExitInitializationMode)(Unit *unit) { return exists(unit); }
EXPORT Status FMI(Terminate)(Unit *unit) { return exists(unit); }
EXPORT void FMI(FreeInstance)(Unit *unit) { free(unit); }

/* Inputs, outputs and steps */

static int take_off_of(unsigned which) { return (which - FIRST_PORT) / PORTS; }
static int port_of(unsigned which) { return (which - FIRST_PORT) % PORTS; }

/* Where that input is kept, or NULL if it is no input. */
static double *input_at(Unit *unit, unsigned which) {
    Inputs *inputs = &unit->motion.inputs;
    if (which < FIRST_POSITION) return &inputs->applied[which];
    if (which < FIRST_PORT || which >= VARIABLES || port_of(which) >= COMMANDS) return NULL;
    return &inputs->commands[take_off_of(which)][port_of(which)];
}

static Status check_input(Unit *unit, unsigned which, double value) {
    double time = unit->motion.time;
    if (!input_at(unit, which)) return fail(unit, "Variable %u is no input.", which);
    if (which < FIRST_POSITION) {
        if (isfinite(value)) return FMI_OK;
        return fail(unit, "The force on %s at %g s is not finite.", NAMES[which], time);
    }
    const TakeOff *pto = &TAKE_OFFS[take_off_of(which)];
    int is_damping = port_of(which) == DAMPING;
    if (!isfinite(value))
        return fail(unit, "The %s of %s at %g s is not finite.", is_damping ? "damping" : "force",
                    pto->name, time);
    double cuts = is_damping ? steps_for_damping(pto, value) * LONGEST_STEP : 0;
    if (cuts <= MOST_CUTS) return FMI_OK;
    return fail(unit, "The damping of %s at %g s is too stiff to step: %g. Keep it within %.2g.",
                pto->name, time, value,
                /* a little less, since it is rounded */
                0.95 * (pto->damping + MOST_CUTS * DAMPING_A_STEP / LONGEST_STEP / pto->per_mass));
}

EXPORT Status FMI(SetReal)(Unit *unit, const unsigned which[], size_t count,
                           const double values[]) {
    if (!unit) return FMI_ERROR;
    for (size_t k = 0; k < count; k++)
        if (check_input(unit, which[k], values[k]) != FMI_OK) return FMI_ERROR;
    for (size_t k = 0; k < count; k++) *input_at(unit, which[k]) = values[k];
    return FMI_OK;
}

EXPORT Status FMI(GetReal)(Unit *unit, const unsigned which[], size_t count, double values[]) {
    double sea[CHANNELS];
    if (!unit) return FMI_ERROR;
    for (size_t k = 0; k < count; k++) {
        const double *input = input_at(unit, which[k]);
        if (input) {
            values[k] = *input;
        } else if (which[k] < ELEVATION) {
            values[k] = unit->motion.x[which[k] - FIRST_POSITION];
        } else if (which[k] == ELEVATION) {
            sea_at(unit->motion.time, sea);
            values[k] = sea[DOFS];
        } else if (which[k] < VARIABLES) {
            values[k] = unit->motion.signals[take_off_of(which[k])][port_of(which[k]) - COMMANDS];
        } else {
            return fail(unit, "There is no variable %u.", which[k]);
        }
    }
    return FMI_OK;
}

EXPORT Status FMI(DoStep)(Unit *unit, double time, double span, int is_final) {
    if (!unit || span < 0 || !is_a_time(time) || !is_a_time(time + span))
        return fail(unit, "Cannot step by %g s from %g s.", span, time);
    if (advance(&unit->motion, time, span)) return FMI_OK;
    return fail(unit, "The motion diverged in the step from %g s. Check the signs and sizes of "
                      "the forces. If they follow the motion, shorten the step.", time);
}

EXPORT Status FMI(GetRealStatus)(Unit *unit, Question question, double *value) {
    if (!unit || question != LAST_SUCCESSFUL_TIME) return FMI_DISCARD;
    *value = unit->motion.time;
    return FMI_OK;
}

EXPORT Status FMI(GetBooleanStatus)(Unit *unit, Question question, int *value) {
    if (question != TERMINATED) return FMI_DISCARD;
    *value = 0;
    return FMI_OK;
}

/* Saved states, for a host that takes a step back */

EXPORT Status FMI(GetFMUstate)(Unit *unit, Motion **saved) {
    if (!unit || !(*saved || (*saved = malloc(sizeof **saved)))) return FMI_ERROR;
    **saved = unit->motion;
    return FMI_OK;
}

EXPORT Status FMI(SetFMUstate)(Unit *unit, const Motion *saved) {
    if (!unit || !saved) return FMI_ERROR;
    unit->motion = *saved;
    return FMI_OK;
}

EXPORT Status FMI(FreeFMUstate)(Unit *unit, Motion **saved) {
    if (saved) {
        free(*saved);
        *saved = NULL;
    }
    return FMI_OK;
}

EXPORT Status FMI(SerializedFMUstateSize)(Unit *unit, const Motion *saved, size_t *size) {
    *size = sizeof *saved;
    return FMI_OK;
}

EXPORT Status FMI(SerializeFMUstate)(Unit *unit, const Motion *saved, char bytes[], size_t size) {
    if (!saved || size < sizeof *saved) return fail(unit, "No state, or too little room for it.");
    memcpy(bytes, saved, sizeof *saved);
    return FMI_OK;
}

EXPORT Status FMI(DeSerializeFMUstate)(Unit *unit, const char bytes[], size_t size,
                                       Motion **saved) {
    if (size != sizeof **saved) return fail(unit, "That state is not of this unit.");
    if (!(*saved = malloc(size))) return FMI_ERROR;
    memcpy(*saved, bytes, size);
    return FMI_OK;
}

/* What the standard wants present, and this unit has no use for */

#define NO_VARIABLES(name, type)                                                       \
    EXPORT Status FMI(name)(Unit *unit, const unsigned which[], size_t count, type values[]) { \
        return count ? fail(unit, "Every variable of this unit is a real.") : FMI_OK;  \
    }
NO_VARIABLES(GetInteger, int)
NO_VARIABLES(GetBoolean, int)
NO_VARIABLES(GetString, const char *)
NO_VARIABLES(SetInteger, const int)
NO_VARIABLES(SetBoolean, const int)
NO_VARIABLES(SetString, const char *const)

EXPORT Status FMI(GetStatus)(Unit *unit, Question question, Status *value) { return FMI_DISCARD; }

EXPORT Status FMI(GetIntegerStatus)(Unit *unit, Question question, int *value) {
    return FMI_DISCARD;
}

EXPORT Status FMI(GetStringStatus)(Unit *unit, Question question, const char **value) {
    return FMI_DISCARD;
}

EXPORT Status FMI(CancelStep)(Unit *unit) { return fail(unit, "No step is pending."); }

EXPORT Status FMI(SetRealInputDerivatives)(Unit *unit, const unsigned which[], size_t count,
                                           const int orders[], const double values[]) {
    return fail(unit, "This unit holds each force over a step.");
}

EXPORT Status FMI(GetRealOutputDerivatives)(Unit *unit, const unsigned which[], size_t count,
                                            const int orders[], double values[]) {
    return fail(unit, "This unit gives no derivatives of its outputs.");
}

EXPORT Status FMI(GetDirectionalDerivative)(Unit *unit, const unsigned unknowns[],
                                            size_t unknown_count, const unsigned knowns[],
                                            size_t known_count, const double direction[],
                                            double values[]) {
    return fail(unit, "This unit gives no directional derivatives.");
}
