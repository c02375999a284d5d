TYPE
    AxisType : STRUCT
        hasBooted : BOOL;
        hasAnswered : BOOL;     (* the last SYNC *)
        statusword : UINT;
        reported : DINT;        (* the position in that answer *)
        position : DINT;        (* at the last SYNC that all three answered *)
        target : DINT;
        isStill : BOOL;
        isCounting : BOOL;      (* whether a change of position is travel *)
    END_STRUCT;

    (* One SDO write. *)
    SettingType : STRUCT
        node : USINT;
        index : UINT;
        subIndex : USINT;
        size : USINT;
        value : DINT;
    END_STRUCT;
END_TYPE
