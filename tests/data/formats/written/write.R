x <- c(2, 3, 3, 4, 4, 5, 5, 6, 7, 14)

frame <- data.frame(
  day = as.Date("2024-01-10") - 0:9, g = factor(c("b", "a", NA, rep("a", 7))), k = c(NA, 2:10),
  x = x, x = 2 * x, who = c("Zo\u00eb", NA, letters[1:8]), check.names = FALSE
)
frame$m <- cbind(u = x, v = -x)
saveRDS(frame, "frame.rds")
saveRDS(frame, "frame_ascii.rds", ascii = TRUE, compress = "bzip2", version = 2)

.hidden <- 1:10
f <- function(a) a + 1
fit <- structure(list(residuals = x - 5, call = quote(lm(x ~ 1))), class = "lm")
samples <- list(a = x, b = x[1:4])
quarterly <- ts(x, start = c(1990, 4), frequency = 4)
big <- structure(c(5, 7) * 2^-1074, class = "integer64")  # As bit64 stores 5 and 7.
survey <- structure(c(1, 9, 2), na_values = 9, class = c("haven_labelled_spss", "haven_labelled"))
d <- data.frame(x = x)
save(.hidden, f, fit, x, samples, quarterly, big, survey, d, file = "workspace.RData", compress = "xz")
