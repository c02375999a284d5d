#include "tgm.h"

#define INC_PER_MM 1000.0
#define START_MM 150
#define TRAVEL_MM 400
#define BUTTON 1
#define LAMP 2

static SERVO *servo;
static DIO *dio;
static int was_pressed, has_target;

long Program_Ini(PLC_DATA *pData) {
    if (pData->structSize != sizeof(PLC_DATA)) return 0;
    servo = (SERVO *)pData->PServo_Memory;
    dio = (DIO *)pData->PDio_Memory;

    servo->Pg.Acc = servo->Pg.Dec = 1000 * INC_PER_MM;
    servo->Pg.PosSpeed = 200 * INC_PER_MM;
    return 1;
}

long Program_01(PLC_DATA *pData) { return 1; }
long Program_02(PLC_DATA *pData) { return 1; }
long Program_03(PLC_DATA *pData) { return 1; }

long Program_04(PLC_DATA *pData) {
    const int is_pressed = dio->In[0] & BUTTON, target = dio->AI[0];

    if (is_pressed && target >= 0 && target <= TRAVEL_MM) {
        servo->Mode = 3;
        servo->Pg.Mode = 1;
        servo->Pg.DPos = (target - START_MM) * INC_PER_MM;
        servo->Pg.Rdy = 0;
        has_target = TRUE;
    }
    was_pressed = is_pressed;

    dio->Out[0] = has_target && servo->Pg.Rdy ? LAMP : 0;
    return 1;
}

long Program_05(PLC_DATA *pData) { return 1; }
