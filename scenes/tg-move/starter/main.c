/* Your module. It only finds the registers. */
#include "tgm.h"

#define INC_PER_MM 1000.0
#define START_MM 150 /* where Position is 0 */
#define TRAVEL_MM 400
#define BUTTON 1 /* in In[0] */
#define LAMP 2   /* in Out[0] */

static SERVO *servo;
static DIO *dio;

long Program_Ini(PLC_DATA *pData) {
    if (pData->structSize != sizeof(PLC_DATA)) return 0;
    servo = (SERVO *)pData->PServo_Memory;
    dio = (DIO *)pData->PDio_Memory;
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
