/* As much of the C library as the story needs, all from msvcrt.dll. */
#ifndef STAND_IN_STDIO_H
#define STAND_IN_STDIO_H

typedef struct {
    void *words[6];
} FILE;
FILE *__iob_func(void);
#define stderr (__iob_func() + 2)
int printf(const char *format, ...);
int fprintf(FILE *file, const char *format, ...);
int puts(const char *text);

#endif
