/* Your module. It only finds the registers, and sets the generators' limits. */
#include <math.h>
#include "tgm.h"

#define INC_PER_MM 1000.0
#define START_MM 150.0 /* where Position is 0, on both axes */
#define CENTRE_MM 200.0
#define CIRCLE_SECONDS 3.0
#define BUTTON 1 /* in In[0] */
#define PEN 1    /* in Out[0] */

static SERVO *servo;
static DIO *dio;
static double cycle_seconds;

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

/* Called in every cycle. Setpoints and outputs belong here. */
long Program_04(PLC_DATA *pData) {
    return 1;
}

long Program_05(PLC_DATA *pData) { return 1; }
