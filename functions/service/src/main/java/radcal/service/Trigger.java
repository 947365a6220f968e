package radcal.service;

/** How a service learns of uploads. The webhook serves beside any of a bucket's. */
public enum Trigger {
    /** It watches a folder. */
    FOLDER,
    /** It lists a bucket. */
    POLL,
    /** It consumes a queue for each function, to which it also sends the uploads that it wakes. */
    SQS,
    /** It consumes a topic of the bucket's events in a group, and lists the bucket seldom. */
    KAFKA
}
