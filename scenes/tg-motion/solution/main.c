/* Homes the table, and then draws a circle and a square, again and again. */
#include <math.h>
#include "tgm.h"

#define INC_PER_MM 1000.0
#define PEN 1
#define HOME_SWITCH 1
#define RADIUS 75.0
#define CENTRE_X 105.0
#define CENTRE_Y 200.0
#define CIRCLE_SECONDS 2.5

enum { ENABLING, HOMING, TRAVELLING, CIRCLE, STOPPED };

/* In TGM_Data, where the Control Observer can see it: step is data.i32[0]. */
typedef struct {
    int step, corner, rounds;
    int homed[2];
    double zero[2];
    double seconds;
} State;

/* Millimetres from the home switches, and whether the pen is down on the way there. */
static const struct { double x, y; int pen; } CORNERS[] = {
    {CENTRE_X + RADIUS, CENTRE_Y, 0},
    {220, 125, 0}, {370, 125, PEN}, {370, 275, PEN}, {220, 275, PEN}, {220, 125, PEN},
};
#define CORNER_COUNT (int)(sizeof CORNERS / sizeof CORNERS[0])

static State *state;
static SERVO *servo;
static DIO *dio;
static int rounds_told;
static double cycle_seconds;

static double increments(int axis, double millimetres) {
    return state->zero[axis] + millimetres * INC_PER_MM;
}

static void travel_to(int corner) {
    const double target[2] = {CORNERS[corner].x, CORNERS[corner].y};
    for (int axis = 0; axis < 2; axis++) {
        servo[axis].Mode = 3;
        servo[axis].Pg.Mode = 1;
        servo[axis].Pg.DPos = increments(axis, target[axis]);
        servo[axis].Pg.Rdy = 0;
    }
    dio->Out[0] = CORNERS[corner].pen;
    state->corner = corner;
    state->step = TRAVELLING;
}

static int has_arrived(int axis) {
    return servo[axis].Pg.Rdy && fabs(servo[axis].PositionError) < 20;
}

static void home(void) {
    for (int axis = 0; axis < 2; axis++) {
        if (!state->homed[axis] && (servo[axis].DigitalIn & HOME_SWITCH)) {
            state->homed[axis] = TRUE;
            state->zero[axis] = servo[axis].Position;
        }
        servo[axis].Mode = 3;
        servo[axis].Pg.Mode = 0;
        servo[axis].Pg.Speed = state->homed[axis] ? 0 : -150 * INC_PER_MM;
    }
    if (state->homed[0] && state->homed[1]) travel_to(0);
}

/* The angle starts and ends gently, so that the drives need no jump in speed. */
static void draw_circle(void) {
    state->seconds += cycle_seconds;
    const double share = fmin(state->seconds / CIRCLE_SECONDS, 1);
    const double angle = M_PI * (1 - cos(M_PI * share));
    servo[0].WritePosition = increments(0, CENTRE_X + RADIUS * cos(angle));
    servo[1].WritePosition = increments(1, CENTRE_Y + RADIUS * sin(angle));
    if (state->seconds > CIRCLE_SECONDS + 0.02) travel_to(1);
}

long Program_Ini(PLC_DATA *pData) {
    if (pData->structSize != sizeof(PLC_DATA)) return 0;
    const HEADER *header = (HEADER *)pData->PSystem_Memory;
    if (header->Compatibility_Id != ID_COMPATIBILITY) return 0;

    state = (State *)pData->PData_Memory;
    servo = (SERVO *)pData->PServo_Memory;
    dio = (DIO *)pData->PDio_Memory;
    cycle_seconds = header->Cycle_Time * 1e-6;
    rounds_told = 0;
    for (int axis = 0; axis < 2; axis++) {
        servo[axis].Control = 1;
        servo[axis].Pg.Acc = servo[axis].Pg.Dec = 3000 * INC_PER_MM;
        servo[axis].Pg.PosSpeed = 300 * INC_PER_MM;
    }
    return 1;
}

/* Printing is slow work, so it is not done in Program_04. */
long Program_01(PLC_DATA *pData) {
    if (rounds_told != state->rounds) {
        rounds_told = state->rounds;
        pData->functions.pRtWprintf_Long(L"Drawing %d is done\n", rounds_told);
    }
    return 1;
}

long Program_02(PLC_DATA *pData) { return 1; }
long Program_03(PLC_DATA *pData) { return 1; }

long Program_04(PLC_DATA *pData) {
    const int are_ready = servo[0].Status >= 2 && servo[1].Status >= 2;
    if (!are_ready && state->step != ENABLING) state->step = STOPPED;

    switch (state->step) {
    case ENABLING:
        if (are_ready) state->step = HOMING;
        break;
    case HOMING:
        home();
        break;
    case TRAVELLING:
        if (!has_arrived(0) || !has_arrived(1)) break;
        if (state->corner == 0) {
            servo[0].Mode = servo[1].Mode = 1;
            dio->Out[0] = PEN;
            state->seconds = 0;
            state->step = CIRCLE;
        } else {
            state->rounds += state->corner == CORNER_COUNT - 1;
            travel_to((state->corner + 1) % CORNER_COUNT);
        }
        break;
    case CIRCLE:
        draw_circle();
        break;
    case STOPPED:
        servo[0].Mode = servo[1].Mode = 0;
        dio->Out[0] = 0;
        break;
    }
    return 1;
}

long Program_05(PLC_DATA *pData) { return 1; }
