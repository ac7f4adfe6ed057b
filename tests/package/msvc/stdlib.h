#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
void exit(int status);
