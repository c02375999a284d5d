FUNCTION PutNumber : BOOL
    VAR_IN_OUT
        bytes : ARRAY[0..7] OF USINT;
    END_VAR
    VAR_INPUT
        first : USINT;
        size : USINT;
        value : DINT;
    END_VAR
    VAR
        i : USINT;
    END_VAR
END_FUNCTION

FUNCTION GetNumber : DINT
    VAR_IN_OUT
        bytes : ARRAY[0..7] OF USINT;
    END_VAR
    VAR_INPUT
        first : USINT;
        size : USINT;
    END_VAR
    VAR
        i : USINT;
    END_VAR
END_FUNCTION

FUNCTION AddSetting : BOOL
    VAR_IN_OUT
        list : ARRAY[1..15] OF SettingType;
        count : USINT;
    END_VAR
    VAR_INPUT
        node : USINT;
        index : UINT;
        subIndex : USINT;
        size : USINT;
        value : DINT;
    END_VAR
END_FUNCTION

FUNCTION ShareOf : DINT
    VAR_INPUT
        whole : UDINT;
        share : REAL;
    END_VAR
END_FUNCTION
