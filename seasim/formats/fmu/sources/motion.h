/* The motion of a vessel in its sea, in SI units:
 *
 *     dx/dt = A x + B (STEADY + waves + drag + take-offs + applied)
 *
 * x holds DOFS positions, DOFS velocities and the fluid memory. The joints and the other linear
 * forces are in A and B. STROKES is the matrix from the positions to the strokes of the TAKE_OFFS.
 * Every table is constant, so instances share nothing that changes. */
#ifndef SEASIM_MOTION_H
#define SEASIM_MOTION_H

#include <math.h>
#include <string.h>

#include "take_off.h"

/* An entry of a matrix that is not zero. */
typedef struct {
    int row, column;
    double value;
} Entry;

/* One coefficient of the quadratic drag, from `motion` to `force`. */
typedef struct {
    int force, motion;
    int partner; /* a motion that shares the speed, or -1 */
    double coefficient, current, partner_current;
    double rate; /* how fast it damps, in 1/s for each unit of speed */
} Drag;

/* One part of the sea. Its channels are the DOFS forces and then the elevation. */
typedef struct {
    int rows;
    double spacing; /* s between the knots of a spline, or 0 for a sum of waves */
    /* A spline's row has a coefficient for each channel. A wave's row has its frequency, the real
     * part of each channel, and then the imaginary parts. */
    const double *values;
} Sea;

#include "tables.h"

#define CHANNELS (DOFS + 1)
#define TURN 6.283185307179586
#define RUNAWAY 1e5      /* m/s or rad/s */
#define DRAG_A_STEP 0.25 /* the most that its rate times a step may be */
#define MOST_HALVINGS 16
#define STOP_HALVINGS 8 /* of a step in which an end stop is met or left */
#define TAKE_OFF_ROOM (TAKE_OFFS_COUNT ? TAKE_OFFS_COUNT : 1) /* C has no empty array */

typedef struct {
    double applied[DOFS], commands[TAKE_OFF_ROOM][COMMANDS];
} Inputs;

typedef struct {
    double time, x[STATES];
    Inputs inputs;
    double signals[TAKE_OFF_ROOM][SIGNALS]; /* as the last step left them */
} Motion;

/* A quintic B-spline that repeats after its last knot. */
static void add_spline(const Sea *sea, double time, double *channels) {
    double along = fmod(time / sea->spacing, sea->rows), knot = floor(along), u = along - knot;
    double weights[6] = {1};
    for (int degree = 1; degree <= 5; degree++) /* the recursion of Cox and de Boor */
        for (int k = degree; k >= 0; k--) {
            double rising = k ? (u + degree - k) * weights[k - 1] : 0;
            weights[k] = (rising + (k + 1 - u) * weights[k]) / degree;
        }
    for (int k = 0; k < 6; k++) {
        int row = ((int)knot + k - 2 + 2 * sea->rows) % sea->rows;
        for (int i = 0; i < CHANNELS; i++)
            channels[i] += weights[k] * sea->values[row * CHANNELS + i];
    }
}

static void add_waves(const Sea *sea, double time, double *channels) {
    for (int k = 0; k < sea->rows; k++) {
        const double *row = sea->values + k * (1 + 2 * CHANNELS);
        double c = cos(row[0] * time), s = sin(row[0] * time);
        for (int i = 0; i < CHANNELS; i++)
            channels[i] += c * row[1 + i] - s * row[1 + CHANNELS + i];
    }
}

/* From 0 to 1 over the first RAMP seconds. */
static double ramp_at(double time) {
    if (RAMP == 0 || time >= RAMP) return 1;
    double angle = TURN * fmax(time, 0) / RAMP;
    return (angle - 4 * sin(angle) / 3 + sin(2 * angle) / 6) / TURN;
}

static void sea_at(double time, double *channels) {
    double ramp = ramp_at(time);
    memset(channels, 0, CHANNELS * sizeof *channels);
    for (int k = 0; k < SEAS_COUNT; k++)
        (SEAS[k].spacing > 0 ? add_spline : add_waves)(&SEAS[k], time, channels);
    for (int i = 0; i < CHANNELS; i++) channels[i] *= ramp;
}

/* Returns how fast the drag damps, in 1/s. */
static double add_drag(const double *velocity, double *force) {
    double rate = 0;
    for (int k = 0; k < DRAG_COUNT; k++) {
        const Drag *drag = &DRAG[k];
        double along = velocity[drag->motion] - drag->current;
        double beside = drag->partner < 0 ? 0 : velocity[drag->partner] - drag->partner_current;
        double speed = sqrt(along * along + beside * beside);
        force[drag->force] -= drag->coefficient * along * speed;
        rate += drag->rate * speed;
    }
    return rate;
}

/* From positions to strokes, or from velocities to their rates. */
static void strokes_of(const double *motions, double *strokes) {
    memset(strokes, 0, TAKE_OFF_ROOM * sizeof *strokes);
    for (int k = 0; k < STROKES_COUNT; k++)
        strokes[STROKES[k].row] += STROKES[k].value * motions[STROKES[k].column];
}

static void add_take_offs(const double *x, const Inputs *inputs, double *force,
                          double signals[][SIGNALS]) {
    double strokes[TAKE_OFF_ROOM], rates[TAKE_OFF_ROOM], pushes[TAKE_OFF_ROOM];
    strokes_of(x, strokes);
    strokes_of(x + DOFS, rates);
    for (int k = 0; k < TAKE_OFFS_COUNT; k++)
        pushes[k] = push(&TAKE_OFFS[k], inputs->commands[k], strokes[k], rates[k], signals[k]);
    for (int k = 0; k < STROKES_COUNT; k++)
        force[STROKES[k].column] += STROKES[k].value * pushes[STROKES[k].row];
}

/* Whether an end stop is met or left between two states. */
static int crosses_a_stop(const double *x, const double *other) {
    double here[TAKE_OFF_ROOM], there[TAKE_OFF_ROOM];
    strokes_of(x, here);
    strokes_of(other, there);
    for (int k = 0; k < TAKE_OFFS_COUNT; k++) {
        double limit = TAKE_OFFS[k].stroke_limit;
        if ((fabs(here[k]) > limit) != (fabs(there[k]) > limit)) return 1;
    }
    return 0;
}

/* Writes dx/dt, and returns the rate of the drag. */
static double slope_at(const double *x, const double *waves, const Inputs *inputs, double *slope) {
    double force[DOFS], signals[TAKE_OFF_ROOM][SIGNALS];
    for (int i = 0; i < DOFS; i++) force[i] = STEADY[i] + waves[i] + inputs->applied[i];
    add_take_offs(x, inputs, force, signals);
    double rate = add_drag(x + DOFS, force);
    memset(slope, 0, STATES * sizeof *slope);
    for (int k = 0; k < A_COUNT; k++) slope[A[k].row] += A[k].value * x[A[k].column];
    for (int k = 0; k < B_COUNT; k++) slope[B[k].row] += B[k].value * force[B[k].column];
    return rate;
}

/* One step of the classical Runge-Kutta method. Returns 0, and leaves `x` alone, if the step is
 * too long for the drag or for an end stop, or its result is out of bounds. */
static int try_step(double *x, const Inputs *inputs, double time, double step, int may_cross) {
    static const double at[4] = {0, 0.5, 0.5, 1}, sixths[4] = {1, 2, 2, 1};
    double waves[CHANNELS], trial[STATES], next[STATES], slope[STATES] = {0};
    memcpy(next, x, sizeof next);
    for (int stage = 0; stage < 4; stage++) {
        if (stage != 2) sea_at(time + at[stage] * step, waves);
        for (int i = 0; i < STATES; i++) trial[i] = x[i] + at[stage] * step * slope[i];
        /* A stop's damping makes the force jump, which costs the method its order. */
        if (!may_cross && crosses_a_stop(x, trial)) return 0;
        if (!(slope_at(trial, waves, inputs, slope) * step <= DRAG_A_STEP)) return 0;
        for (int i = 0; i < STATES; i++) next[i] += sixths[stage] / 6 * step * slope[i];
    }
    for (int i = 0; i < STATES; i++)
        if (!isfinite(next[i])) return 0;
    for (int i = 0; i < DOFS; i++)
        if (fabs(next[DOFS + i]) > RUNAWAY) return 0;
    memcpy(x, next, sizeof next);
    return 1;
}

/* One step, or else its two halves. */
static int cover(double *x, const Inputs *inputs, double time, double step, int halvings) {
    if (try_step(x, inputs, time, step, halvings >= STOP_HALVINGS)) return 1;
    return halvings < MOST_HALVINGS && cover(x, inputs, time, step / 2, halvings + 1) &&
           cover(x, inputs, time + step / 2, step / 2, halvings + 1);
}

/* Returns 0 if a signal is not finite. */
static int take_signals(Motion *motion) {
    double force[DOFS] = {0};
    add_take_offs(motion->x, &motion->inputs, force, motion->signals);
    for (int k = 0; k < TAKE_OFFS_COUNT; k++)
        for (int i = 0; i < SIGNALS; i++)
            if (!isfinite(motion->signals[k][i])) return 0;
    return 1;
}

/* Moves on from `time` by `span` seconds. Returns 0, with nothing changed, if it diverges. */
static int advance(Motion *motion, double time, double span) {
    Motion next = *motion;
    double steps = span / LONGEST_STEP;
    for (int k = 0; k < TAKE_OFFS_COUNT; k++)
        steps += span * steps_for_damping(&TAKE_OFFS[k], next.inputs.commands[k][DAMPING]);
    steps = ceil(steps);
    for (double k = 0; k < steps; k++)
        if (!cover(next.x, &next.inputs, time + k * span / steps, span / steps, 0)) return 0;
    /* A step of no length must not take an input to an output. */
    if (span > 0 && !take_signals(&next)) return 0;
    next.time = time + span;
    *motion = next;
    return 1;
}

static void come_to_rest(Motion *motion) {
    memset(motion, 0, sizeof *motion);
    memcpy(motion->x, START, sizeof START);
    for (int k = 0; k < TAKE_OFFS_COUNT; k++)
        motion->inputs.commands[k][DAMPING] = TAKE_OFFS[k].damping;
    take_signals(motion);
}

#endif
