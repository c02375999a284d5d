/* labtwin's header for modules of the TG Motion Virtual PLC.
 *
 * Names follow TG Drives' manual, so that a program's source carries over. The layouts are labtwin's own. */
#ifndef LABTWIN_TGM_H
#define LABTWIN_TGM_H

#include <stddef.h>

#define _cdecl
#define __cdecl
#define __declspec(anything)
#define TRUE 1
#define FALSE 0
#define ID_COMPATIBILITY 4033

typedef int BOOL;
typedef unsigned char BYTE, UCHAR, *PUCHAR;
typedef unsigned short WORD;
typedef long LONG;
typedef unsigned long DWORD, ULONG;
typedef long long LONGLONG, __int64;
typedef wchar_t WCHAR;
typedef const wchar_t *LPCWSTR;
typedef void *PVOID;

typedef union {
    struct {
        DWORD LowPart;
        LONG HighPart;
    };
    LONGLONG QuadPart;
} LARGE_INTEGER, *PLARGE_INTEGER;

typedef int (*RTWPRINTF_STRING)(LPCWSTR text);
typedef int (*RTWPRINTF_LONG)(LPCWSTR format, long number);
typedef int (*SWPRINTF)(wchar_t *buffer, size_t size, const wchar_t *format, ...);
/* Waits QuadPart x 100 ns. It is forbidden in Program_04 and Program_05. */
typedef void (*SLEEPFT)(PLARGE_INTEGER time);
typedef BOOL (*CAN_TRANSMIT)(ULONG number, ULONG id, ULONG dlc, PUCHAR data);
typedef CAN_TRANSMIT CAN_TRANSMITREMOTE;
/* Severity: 0 information, 1 warning, 2 error. */
typedef int (*RTWPRINTF_EX)(int severity, const wchar_t *format, ...);

typedef struct {
    RTWPRINTF_STRING pRtWprintf_String;
    RTWPRINTF_LONG pRtWprintf_Long;
    SWPRINTF pswprintf;
    SLEEPFT pSleepFt;
    CAN_TRANSMIT pCAN_Transmit;
    CAN_TRANSMITREMOTE pCAN_TransmitRemote;
    RTWPRINTF_EX pRtWprintf_Ex;
} PLC_IMPORT_FUNCTIONS;

typedef struct {
    size_t structSize;
    void *PSystem_Memory; /* HEADER, and OSCILLOSCOPE at OSCILLOSCOPE_OFFSET */
    void *PData_Memory;   /* 524288 bytes for the program and its visualisation */
    void *POsc_Memory;
    void *PCam_Memory;
    void *PServo_Memory; /* SERVO[64] */
    void *PDio_Memory;   /* DIO[16] */
    void *PInterpolator_Memory;
    void *Pointer_interpolator_params;
    void *Pointer_interpolator_get_position;
    void *PCNCEx;
    void *PGCode;
    void *PReserve3_Memory, *PReserve4_Memory, *PReserve5_Memory; /* NULL */
    void *PReciveDataCan1, *PReciveDataCan2;                      /* NULL */
    PLC_IMPORT_FUNCTIONS functions;
} PLC_DATA, *PPLC_DATA;

typedef struct {
    int Compatibility_Id, Mem_Size_Data, Mem_Size_Osc;
    int Cycle_Time; /* in microseconds; only labtwin has it */
} HEADER;

/* The profile generator. Units are increments and seconds. */
typedef struct {
    double Acc, Dec;
    double APos, DPos;              /* the generated position, and the target */
    double ASpeed, PosSpeed, Speed; /* the generated speed, its limit in mode 1, its target in mode 0 */
    char gap[80];
    int Mode; /* 0 speed, 1 position. It reads 2 while braking to the target. */
    int Rdy;
    int Type;
} PG;

typedef struct {
    int Number, Node, Axis, Type, Resolution;
    int gap1;
    int Control; /* bit 0 resets a fault, bit 1 removes torque */
    int Status;  /* -1 bus fault, 0 no reply, 1 fault, 2 disabled, 3 enabled */
    int Mode;    /* 0 off; 1 follows WritePosition, 3 Pg.APos, 9 TransformedPosition */
    int Error, EtherCATState;
    int DigitalIn, DigitalOut;
    char gap2[412];
    double WritePosition, Position;
    char gap3[32];
    double PositionError;
    char gap4[8];
    double Speed;
    char gap5[48];
    double TransformedPosition;
    char gap6[704];
    PG Pg;
    char gap7[600];
} SERVO;

/* Pin n is bit n % 32 of word n / 32. */
typedef struct {
    int Number, Status, NumberIn, NumberOut;
    int In[16], Out[16], AI[16], AO[16];
    char gap[240];
} DIO;

#define OSCILLOSCOPE_OFFSET 4736

/* Types: 0 to 3 a 32-bit integer, 4 to 7 a 64-bit one, 8 double, 9 float. */
typedef struct {
    int Offset, Memory_Type_Value, Offset_Value, Type_Value;
} OSCILLOSCOPE_CHANNEL;

typedef struct {
    int Control, Status, Number_Periods, Number_Channels;
    int Memory_Type_Trigger, Offset_Trigger, Mode_Trigger, Type_Trigger;
    double Level_Trigger;
    OSCILLOSCOPE_CHANNEL Channel[32];
    int Number_Samples, Actual_Samples, Sample_Time;
} OSCILLOSCOPE;

#ifdef __cplusplus
extern "C" {
#endif
long Program_Ini(PLC_DATA *pData);
long Program_01(PLC_DATA *pData);
long Program_02(PLC_DATA *pData);
long Program_03(PLC_DATA *pData);
long Program_04(PLC_DATA *pData);
long Program_05(PLC_DATA *pData);
#ifdef __cplusplus
}
#endif

#endif
