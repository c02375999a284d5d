// One scan of typical work: a filter, a matrix product, a sort and a controller. scan.c does the same.
FUNCTION Clamp : LREAL
    VAR_INPUT x, bound : LREAL; END_VAR
    IF x > bound THEN Clamp := bound; ELSIF x < -bound THEN Clamp := -bound; ELSE Clamp := x; END_IF;
END_FUNCTION

PROGRAM Main
    VAR
        samples, filtered : ARRAY[0..999] OF LREAL;
        a, b, c : ARRAY[1..16, 1..16] OF LREAL;
        keys : ARRAY[0..63] OF DINT;
        seed : UDINT := 1;
        i, j, k, key : DINT;
        sum, deviation, integral, plant, checksum : LREAL;
    END_VAR
    FOR i := 0 TO 999 DO
        seed := seed * 1664525 + 1013904223;
        samples[i] := UDINT_TO_LREAL(seed / 65536) / 65536.0 - 0.5;
    END_FOR;

    FOR i := 7 TO 999 DO
        sum := 0.0;
        FOR j := 0 TO 7 DO
            sum := sum * 0.75 + samples[i - j];
        END_FOR;
        IF sum > 0.25 THEN
            filtered[i] := sum * 0.5;
        ELSIF sum < -0.25 THEN
            filtered[i] := sum * sum;
        ELSE
            filtered[i] := 0.0;
        END_IF;
    END_FOR;

    FOR i := 1 TO 16 DO
        FOR j := 1 TO 16 DO
            a[i, j] := filtered[i * 16 + j];
            b[i, j] := samples[i * 16 + j];
        END_FOR;
    END_FOR;
    FOR i := 1 TO 16 DO
        FOR j := 1 TO 16 DO
            sum := 0.0;
            FOR k := 1 TO 16 DO
                sum := sum + a[i, k] * b[k, j];
            END_FOR;
            c[i, j] := sum;
        END_FOR;
    END_FOR;

    FOR i := 0 TO 63 DO
        key := TRUNC(samples[i] * 1000.0);
        j := i;
        WHILE j > 0 DO
            IF keys[j - 1] <= key THEN EXIT; END_IF;
            keys[j] := keys[j - 1];
            j := j - 1;
        END_WHILE;
        keys[j] := key;
    END_FOR;

    FOR i := 0 TO 255 DO
        deviation := filtered[i] - plant;
        integral := Clamp(integral + 0.1 * deviation, 0.5);
        plant := 0.9 * plant + 0.1 * (2.0 * deviation + integral);
    END_FOR;
    checksum := checksum + c[5, 7] + DINT_TO_LREAL(keys[20]) + plant;
END_PROGRAM
