#include <math.h>
#include "tgm.h"

#define INC_PER_MM 1000.0
#define START_MM 150.0
#define CENTRE_MM 200.0
#define CIRCLE_SECONDS 3.0
#define BUTTON 1
#define PEN 1

static SERVO *servo;
static DIO *dio;
static double cycle_seconds;
static double radius, seconds;
static enum { WAITING, TRAVELLING, DRAWING } step;

static double on_circle(int axis, double angle) {
    return (CENTRE_MM + radius * (axis == 0 ? cos(angle) : sin(angle)) - START_MM) * INC_PER_MM;
}

static int has_arrived(int axis) {
    return servo[axis].Pg.Rdy && fabs(servo[axis].PositionError) < 20;
}

long Program_Ini(PLC_DATA *pData) {
    if (pData->structSize != sizeof(PLC_DATA)) return 0;
    servo = (SERVO *)pData->PServo_Memory;
    dio = (DIO *)pData->PDio_Memory;
    cycle_seconds = ((HEADER *)pData->PSystem_Memory)->Cycle_Time * 1e-6;
    for (int axis = 0; axis < 2; axis++) {
        servo[axis].Pg.Acc = servo[axis].Pg.Dec = 1000 * INC_PER_MM;
        servo[axis].Pg.PosSpeed = 200 * INC_PER_MM;
    }
    return 1;
}

long Program_01(PLC_DATA *pData) { return 1; }
long Program_02(PLC_DATA *pData) { return 1; }
long Program_03(PLC_DATA *pData) { return 1; }

long Program_04(PLC_DATA *pData) {
    switch (step) {
    case WAITING:
        if (!(dio->In[0] & BUTTON)) break;
        radius = dio->AI[0];
        for (int axis = 0; axis < 2; axis++) {
            servo[axis].Mode = 3;
            servo[axis].Pg.Mode = 1;
            servo[axis].Pg.DPos = on_circle(axis, 0);
            servo[axis].Pg.Rdy = 0;
        }
        step = TRAVELLING;
        break;
    case TRAVELLING:
        if (!has_arrived(0) || !has_arrived(1)) break;
        servo[0].Mode = servo[1].Mode = 1;
        seconds = 0;
        step = DRAWING;
        break;
    case DRAWING: {
        seconds += 0.001;
        const double share = fmin(seconds / CIRCLE_SECONDS, 1);
        const double angle = M_PI * (1 - cos(M_PI * share));
        for (int axis = 0; axis < 2; axis++) servo[axis].WritePosition = on_circle(axis, angle);
        if (share == 1) step = WAITING;
        break;
    }
    }
    dio->Out[0] = step == DRAWING ? PEN : 0;
    return 1;
}

long Program_05(PLC_DATA *pData) { return 1; }
