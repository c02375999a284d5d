(* What an X20 adds to B&R's standard library. The blocks have no statements: their bodies are Rust. *)

VAR_GLOBAL
    ERR_logbook : ERR_entry;
END_VAR

VAR_GLOBAL CONSTANT
    ERR_OK : UINT := 0;
    ERR_FUB_ENABLE_FALSE : UINT := 65534;
    ERR_FUB_BUSY : UINT := 65535;

    canERR_CAN_NOENTRY : UINT := 8800;
    canERR_CAN_COBUSED : UINT := 8803;
    canERR_CAN_WRCANID : UINT := 8804;
    canERR_CAN_WRUSERID : UINT := 8805;
    canERR_CAN_BUSY : UINT := 8809;
    canERR_CAN_QFULL : UINT := 8810;
    canERR_CAN_BUSOFF : UINT := 8811;
    canERR_CAN_WRLNG : UINT := 8814;
    canERR_CAN_BDRATE : UINT := 8815;
    canERR_CAN_COBANZ : UINT := 8816;
    canERR_CAN_NOCONTR : UINT := 8817;
    canERR_CAN_NILPTR : UINT := 8826;
    canERR_MSG_LOST : UINT := 8872;
    canERR_NO_DATA : UINT := 8877;

    frmERR_NOINPUT : UINT := 60;
    frmERR_NOBUFFER : UINT := 8071;
    frmERR_INVALIDBUFFER : UINT := 8072;
    frmERR_IOCTL_NOTVALID : UINT := 8073;
    frmERR_TRANSMITOVERRUN : UINT := 8078;
    frmERR_INPUTERROR : UINT := 8079;
    frmERR_NOTOPENED : UINT := 8251;
    frmERR_DEVICEDESCRIPTION : UINT := 8252;
    frmERR_MODEDESCRIPTION : UINT := 8253;
    frmERR_MAXOPEN : UINT := 8254;
    frmERR_PA_DB_SB : UINT := 8256;
    frmERR_IOCTL_NOTSUPPORTED : UINT := 8257;
    frmERR_NORESOURCES : UINT := 8258;
END_VAR

(* CAN_Lib *)

FUNCTION_BLOCK CANopen
    VAR_INPUT enable : BOOL; baud_rate : USINT; cob_anz : UINT; error_adr : UDINT; device : UDINT; info : UINT; END_VAR
    VAR_OUTPUT us_ident : UDINT; status : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK CANwrite
    VAR_INPUT enable : BOOL; us_ident : UDINT; can_id : UDINT; data_adr : UDINT; data_lng : USINT; END_VAR
    VAR_OUTPUT status : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK CANread
    VAR_INPUT enable : BOOL; us_ident : UDINT; can_id : UDINT; data_adr : UDINT; END_VAR
    VAR_OUTPUT data_lng : USINT; status : UINT; END_VAR
END_FUNCTION_BLOCK

(* DVFrame *)

TYPE XOPENCONFIG :
    STRUCT
        idle : UINT;
        delimc : UINT;
        delim : ARRAY[0..1] OF USINT;
        tx_cnt : UINT;
        rx_cnt : UINT;
        tx_len : UINT;
        rx_len : UINT;
        argc : UINT;
        argv : UDINT;
    END_STRUCT;
END_TYPE

FUNCTION_BLOCK FRM_xopen
    VAR_INPUT enable : BOOL; device : UDINT; mode : UDINT; config : UDINT; END_VAR
    VAR_OUTPUT status : UINT; ident : UDINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FRM_close
    VAR_INPUT enable : BOOL; ident : UDINT; END_VAR
    VAR_OUTPUT status : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FRM_read
    VAR_INPUT enable : BOOL; ident : UDINT; END_VAR
    VAR_OUTPUT status : UINT; buffer : UDINT; buflng : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FRM_rbuf
    VAR_INPUT enable : BOOL; ident : UDINT; buffer : UDINT; buflng : UINT; END_VAR
    VAR_OUTPUT status : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FRM_gbuf
    VAR_INPUT enable : BOOL; ident : UDINT; END_VAR
    VAR_OUTPUT status : UINT; buffer : UDINT; buflng : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FRM_write
    VAR_INPUT enable : BOOL; ident : UDINT; buffer : UDINT; buflng : UINT; END_VAR
    VAR_OUTPUT status : UINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FRM_robuf
    VAR_INPUT enable : BOOL; ident : UDINT; buffer : UDINT; buflng : UINT; END_VAR
    VAR_OUTPUT status : UINT; END_VAR
END_FUNCTION_BLOCK

(* The logbook of SYS_Lib *)

FUNCTION_BLOCK ERR_entry
    VAR_INPUT errornr : UINT; errorinfo : UDINT; errorstring : UDINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION ERRxwarning : UINT
    VAR_INPUT errornr : UINT; errorinfo : UDINT; errorstring : UDINT; END_VAR
    ERR_logbook(errornr := errornr, errorinfo := errorinfo, errorstring := errorstring);
    ERRxwarning := 0;
END_FUNCTION

FUNCTION ERR_warning : UINT
    VAR_INPUT errornr : UINT; errorinfo : UDINT; END_VAR
    ERR_warning := ERRxwarning(errornr, errorinfo, 0);
END_FUNCTION
