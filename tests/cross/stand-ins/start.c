// What Microsoft's C runtime gives a program before `main`.
int main(void);
void exit(int status);

void mainCRTStartup(void) { exit(main()); }
