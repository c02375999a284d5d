/* Moves the X axis by 50 mm. Make it home both axes, and then draw. */
#include <math.h>
#include "tgm.h"

#define INC_PER_MM 1000.0

static SERVO *servo;
static DIO *dio;

long Program_Ini(PLC_DATA *pData) {
    if (pData->structSize != sizeof(PLC_DATA)) return 0;
    servo = (SERVO *)pData->PServo_Memory;
    dio = (DIO *)pData->PDio_Memory;

    servo[0].Pg.Acc = servo[0].Pg.Dec = 1000 * INC_PER_MM;
    servo[0].Pg.PosSpeed = 100 * INC_PER_MM;
    servo[0].Pg.DPos = 50 * INC_PER_MM;
    servo[0].Pg.Mode = 1;
    servo[0].Mode = 3;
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
