#define taskENTER_CRITICAL_FROM_ISR() swap_basepri(MAX_SYSCALL_PRIORITY)
#define taskEXIT_CRITICAL_FROM_ISR(mask) swap_basepri(mask)
