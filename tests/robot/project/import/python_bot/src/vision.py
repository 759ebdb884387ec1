import threading

import numpy as np

try:
    import cv2
except ImportError:
    cv2 = None

KERNEL = np.ones((3, 3), np.uint8)


class Camera(threading.Thread):
    def run(self):
        self.frame = cv2.VideoCapture(0).read()


def describe_frame():
    try:
        frame = cv2.imread("frame.png")
    except Exception:
        return "no camera"
    return f"{len(frame)} rows"
