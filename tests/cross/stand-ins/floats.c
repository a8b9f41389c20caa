// Any object that uses floating point asks the C runtime for this name.
int _fltused = 1;
